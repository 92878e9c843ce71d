#include "harness/measure/machine/latency.h"

#include "base/clock.h"
#include "base/random.h"
#include "base/units.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>

struct line {
  _Alignas(64) const struct line *volatile next;
};

// Putting each new line after a random old one keeps the ring a single random cycle.
static void grow_ring(struct line *lines, size_t from, size_t to, struct random *random) {
  for (size_t i = from; i < to; i++) {
    struct line *before = &lines[random_below(random, i)];
    lines[i].next = before->next;
    before->next = &lines[i];
  }
}

// The fastest of several tries, since disturbances only add time.
static double chase_ns(const struct line *line) {
  enum { TRIES = 6, LOADS = 100000 };
  double least_ns = INFINITY;
  for (int try = 0; try < TRIES; try++) {
    int64_t start_ns = clock_ns();
    for (int load = 0; load < LOADS; load++)
      line = line->next;
    least_ns = fmin(least_ns, (double)(clock_ns() - start_ns) / LOADS);
  }
  return least_ns;
}

bool latency_measure(size_t most_bytes, struct latency_curve *curve, struct error *error) {
  const size_t huge_page_bytes = 2 * MIB;
  size_t mapped_bytes = most_bytes + 2 * huge_page_bytes;
  void *memory =
      mmap(NULL, mapped_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    return FAIL(error, "no memory for the pointer chase (%s); lower --chase", strerror(errno));
  madvise(memory, mapped_bytes, MADV_HUGEPAGE); // keeps TLB misses out of the steps
  struct line *lines = (struct line *)round_up((uintptr_t)memory, huge_page_bytes);
  lines[0].next = lines;
  struct random random = {1};
  size_t line_count = 1;
  curve->count = 0;
  for (size_t bytes = LEAST_CHASE_BYTES; bytes <= most_bytes && curve->count < MAX_LATENCY_POINTS;
       bytes *= 2) {
    grow_ring(lines, line_count, bytes / sizeof *lines, &random);
    line_count = bytes / sizeof *lines;
    curve->points[curve->count++] = (struct latency_point){bytes, chase_ns(lines)};
  }
  munmap(memory, mapped_bytes);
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
    return FAIL(error, "a load already takes %s at %s", format_duration(first_slow->load_ns).text,
                format_bytes((double)first_slow->bytes).text);
  return true;
}
