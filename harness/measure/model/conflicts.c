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

size_t conflicts_count(struct cache *level, const struct access_batch *accesses,
                       const uint32_t *distances, const struct selection *misses) {
  uint32_t by_twin[TRACE_CAPACITY];
  if (level->twin) {
    for (size_t i = 0; i < accesses->count; i++)
      by_twin[i] = full_cache_use(level->twin, accesses->accesses[i] & LINE_MASK) ? NEVER_USED : 0;
    distances = by_twin;
  }
  size_t count = 0, lines = level->sets * level->ways;
#pragma GCC unroll 4
  for (size_t i = 0; i < misses->batch.count; i++)
    count += distances[misses->positions[i]] < lines;
  return count;
}
