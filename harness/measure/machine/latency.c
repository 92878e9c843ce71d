#include "harness/measure/machine/ring.h"

// The fastest of several tries, since disturbances only add time.
static double chase_ns(void **line) {
  enum { TRIES = 6, LOADS = 100000 };
  double least_ns = INFINITY;
  for (int try = 0; try < TRIES; try++)
    KEEP_FASTEST(least_ns, line = ring_chase(line, LOADS));
  return least_ns / LOADS;
}

// Huge pages keep TLB misses out of the steps.
bool latency_measure(size_t most_bytes, struct latency_curve *curve, struct error *error) {
  curve->count = 0;
  for (size_t bytes = LEAST_CHASE_BYTES; bytes <= most_bytes && curve->count < MAX_LATENCY_POINTS;
       bytes *= 2) {
    struct ring ring = ring_create(bytes / RING_LINE_BYTES, RING_LINE_BYTES, true);
    if (ring.count == 0)
      return FAIL(error, "no memory for the pointer chase (%s); lower --chase", strerror(errno));
    curve->points[curve->count++] = (struct latency_point){bytes, chase_ns(ring.lines[0])};
    ring_destroy(&ring);
  }
  return true;
}

bool latency_steps_up(const struct latency_curve *curve, size_t point) {
  return point > 0 && curve->points[point].load_ns >= 1.8 * curve->points[point - 1].load_ns;
}

// A working set of a quarter of a cache fits with room to spare, so it must be as fast as a cache.
bool cache_is_plausible(const struct reported_caches *caches, size_t level,
                        const struct latency_curve *curve, struct error *error) {
  static const double slowest_hit_ns[MAX_CACHE_LEVELS] = {5, 25, 70, 70};
  size_t bytes = caches->level[level].bytes;
  if (level == 0 && (bytes < 8 * KIB || bytes > 256 * KIB))
    return FAIL(error, "first levels hold 8 to 256 KiB");
  if (level > 0 && bytes <= caches->level[level - 1].bytes)
    return FAIL(error, "it is no larger than the level before it");
  const struct latency_point *first_slow = NULL; // with no fast point after it
  for (size_t i = 0; i < curve->count && curve->points[i].bytes <= bytes / 4; i++)
    if (curve->points[i].load_ns <= slowest_hit_ns[level])
      first_slow = NULL;
    else if (!first_slow)
      first_slow = &curve->points[i];
  if (first_slow)
    return FAIL(error, "a load already takes %s at %s", format_duration(first_slow->load_ns),
                format_bytes((double)first_slow->bytes));
  return true;
}
