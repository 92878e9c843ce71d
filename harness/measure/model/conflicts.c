#include "harness/measure/model/conflicts.h"

#include <stdlib.h>
#include <string.h>

void conflicts_reset(struct conflicts *conflicts, const struct cache_geometry *geometry) {
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    conflicts->level_lines[level] = geometry->levels[level].bytes / geometry->line_bytes;
  memset(conflicts->newest, (uint8_t)NO_ACCESS, sizeof conflicts->newest);
}

static void find_short_distances(uint32_t newest[CURVE_LEAST_LINES],
                                 const struct access_batch *accesses, uint32_t *distances) {
  for (size_t i = 0; i < accesses->count; i++) {
    uint32_t line = accesses->accesses[i] & LINE_MASK;
    for (uint32_t distance = 0; distance < CURVE_LEAST_LINES; distance++)
      if (newest[distance] == line)
        distances[i] = distance;
    cache_use_way_by_way(newest, CURVE_LEAST_LINES, line);
  }
}

void conflicts_count(struct conflicts *conflicts, const struct access_batch *accesses,
                     uint32_t *distances, const struct fills *fills, size_t first_level,
                     uint64_t counts[LEVEL_COUNT]) {
  if (conflicts->level_lines[LEVEL_L1] < CURVE_LEAST_LINES)
    find_short_distances(conflicts->newest, accesses, distances);
  uint64_t found[LEVEL_COUNT] = {0};
  size_t i = 0;
  for (const struct fill *fill = fills->items; fill->line != NO_ACCESS; fill++, i++) {
    while ((accesses->accesses[i] & LINE_MASK) != fill->line) // see is_next_miss
      i++;
#pragma GCC unroll 3
    for (size_t level = 0; level < LEVEL_COUNT; level++)
      found[level] += (fill->source >= level) & (distances[i] < conflicts->level_lines[level]);
  }
  for (size_t level = first_level; level < LEVEL_COUNT; level++)
    counts[level] += found[level];
}

static void replay_newest(struct full_cache *cache, size_t room, struct reuse *history) {
  uint32_t *lines = memory_zeroed(room, sizeof *lines);
  size_t count = reuse_list_newest(history, lines, room);
  for (size_t i = 0; i < count; i++)
    full_cache_use(cache, lines[i]);
  free(lines);
}

void private_conflicts_create(struct private_conflicts *own, const struct conflicts *conflicts,
                              struct reuse *history) {
  for (size_t level = 0; level < PRIVATE_LEVELS; level++) {
    own->levels[level] = full_cache_create(conflicts->level_lines[level]);
    if (history)
      replay_newest(own->levels[level], conflicts->level_lines[level], history);
  }
}

void private_conflicts_destroy(struct private_conflicts *own) {
  for (size_t level = 0; level < PRIVATE_LEVELS && own->levels[level]; level++)
    full_cache_destroy(own->levels[level]);
}

void private_conflicts_empty(struct private_conflicts *own) {
  for (size_t level = 0; level < PRIVATE_LEVELS && own->levels[level]; level++)
    full_cache_empty(own->levels[level]);
}

void private_conflicts_count(struct private_conflicts *own, const struct access_batch *accesses,
                             const struct fills *fills, uint64_t counts[LEVEL_COUNT]) {
  for (size_t level = 0; level < PRIVATE_LEVELS; level++) {
    const struct fill *fill = fills->items;
    for (size_t i = 0; i < accesses->count; i++) {
      uint32_t line = accesses->accesses[i] & LINE_MASK;
      bool would_hit = !full_cache_use(own->levels[level], line);
      bool missed_l1 = line == fill->line; // see is_next_miss
      counts[level] += would_hit & missed_l1 & (fill->source >= level);
      fill += missed_l1;
    }
  }
}
