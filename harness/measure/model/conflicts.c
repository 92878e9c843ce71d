#include "harness/measure/model/conflicts.h"

void level_create(struct cache *cache, const struct cache_geometry *geometry, size_t level) {
  size_t lines = geometry->levels[level].bytes / geometry->line_bytes;
  cache_create(cache, lines, geometry->levels[level].ways, 1);
  if (lines < CURVE_LEAST_LINES)
    level_add_twin(cache, NULL);
}

void level_add_twin(struct cache *cache, struct reuse *history) {
  if (cache->twin)
    return;
  size_t room = cache->sets * cache->ways;
  cache->twin = full_cache_create(room);
  uint32_t *lines = memory_zeroed(room, sizeof *lines);
  size_t count = history ? reuse_list_newest(history, lines, room) : 0;
  for (size_t i = 0; i < count; i++)
    full_cache_use(cache->twin, lines[i]);
  free(lines);
}

static uint64_t count_by_twin(struct full_cache *twin, size_t level,
                              const struct access_batch *accesses, const struct fill *fill) {
  uint64_t count = 0;
  for (size_t i = 0; i < accesses->count; i++) {
    uint32_t line = accesses->accesses[i] & LINE_MASK;
    bool would_hit = !full_cache_use(twin, line);
    bool missed_l1 = line == fill->line; // see is_next_miss
    count += would_hit & missed_l1 & (fill->source >= level);
    fill += missed_l1;
  }
  return count;
}

void conflicts_count(struct cache *const levels[LEVEL_COUNT], const struct access_batch *accesses,
                     const uint32_t *distances, const struct fills *fills,
                     uint64_t counts[LEVEL_COUNT]) {
  uint64_t by_distance[LEVEL_COUNT] = {0};
  size_t i = 0;
  for (const struct fill *fill = fills->items; fill->line != NO_ACCESS; fill++, i++) {
    while ((accesses->accesses[i] & LINE_MASK) != fill->line) // see is_next_miss
      i++;
#pragma GCC unroll 3
    for (size_t level = 0; level < LEVEL_COUNT; level++)
      by_distance[level] +=
          (fill->source >= level) & (distances[i] < levels[level]->sets * levels[level]->ways);
  }
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    counts[level] += levels[level]->twin
                         ? count_by_twin(levels[level]->twin, level, accesses, fills->items)
                         : by_distance[level];
}
