// The passes that are the same for every width of vector. See passes.h.
#pragma once

#include "harness/measure/model/passes.h"
#include "harness/measure/model/reuse_stamps.h"

static inline bool number_lines(const struct numbering *shared, const uintptr_t *entries,
                                size_t count, struct access_batch *batch) {
  _Static_assert(TRACE_PREFETCH << LINE_BITS == IS_PREFETCH, "one shift carries the flag over");
  const struct numbering numbering = *shared; // a local copy stays in registers
  lanes outside = {0};
  uintptr_t last[LANE_COUNT];
  for (size_t i = 0; i < count; i += LANE_COUNT) {
    const uintptr_t *next = entries + i;
    if (UNLIKELY(count - i < LANE_COUNT)) {
      for (size_t lane = 0; lane < LANE_COUNT; lane++)
        last[lane] = entries[size_min(i + lane, count - 1)];
      next = last;
    }
    lanes low, high;
    lanes_load_halves(next, numbering.base, &low, &high);
    lanes lines = low >> numbering.line_shift | high << (32 - numbering.line_shift);
    outside |= high >> numbering.line_shift | (lanes)(lines >= numbering.all_lines);
    lines += (lanes)(lines >= numbering.lower_lines) & numbering.gap_lines;
    lanes_store(batch->accesses + i, lines | (low & (uint32_t)TRACE_PREFETCH) << LINE_BITS);
  }
  batch->count = count;
  return lanes_sum((lanes)(outside != 0)) == 0;
}

// Stores side by side the lanes that are not dropped, and returns how many they are. Each
// instruction set has its own way, so the next two passes take it as a parameter.
typedef size_t lane_compressor(uint32_t *kept, lanes accesses, lanes dropped);

ALWAYS_INLINE void close_gaps_with(lane_compressor *keep, struct access_batch *batch) {
  size_t count = batch->count, kept = 0;
  lanes_store(batch->accesses + count, (lanes){0} + NO_ACCESS);
  for (size_t i = 0; i < count; i += LANE_COUNT) {
    lanes accesses = lanes_load(batch->accesses + i);
    kept += keep(batch->accesses + kept, accesses, (lanes)(accesses == NO_ACCESS));
  }
  batch->count = kept;
}

ALWAYS_INLINE void drop_sure_hits_with(lane_compressor *keep, const struct access_batch *batch,
                                       bool two_ways, struct access_batch *rest) {
  const uint32_t *accesses = batch->accesses;
  size_t count = batch->count, kept = size_min(count, 2), i = kept;
  uint32_t drops_turns = two_ways ? ~0U : 0;
  memcpy(rest->accesses, accesses, 2 * sizeof *accesses);
  for (; i + LANE_COUNT < count; i += LANE_COUNT) {
    lanes these = lanes_load(accesses + i), previous = lanes_load(accesses + i - 1);
    lanes takes_turns = (lanes)((these == lanes_load(accesses + i - 2)) &
                                (previous == lanes_load(accesses + i + 1)));
    kept += keep(rest->accesses + kept, these,
                 (lanes)(these == previous) | (takes_turns & drops_turns));
  }
  memcpy(rest->accesses + kept, accesses + i, (count - i) * sizeof *accesses);
  rest->count = kept + count - i;
}

static inline size_t count_range(struct access_batch *batch, uint32_t mask, uint32_t first,
                                 uint32_t length) {
  lanes inside = {0};
  lanes_store(batch->accesses + batch->count, inside + NO_ACCESS);
#pragma GCC unroll 4
  for (size_t i = 0; i < batch->count; i += LANE_COUNT)
    inside -= (lanes)((lanes_load(batch->accesses + i) & mask) - first <= length - 1);
  return lanes_sum(inside);
}

// The ways of a set fill one or two groups in most caches, and an instruction set may have a faster
// way to use such a set.
ALWAYS_INLINE void blank_hits_with(set_user *use_one_group, set_user *use_two_groups,
                                   struct cache *cache, const struct access_batch *batch,
                                   struct access_batch *misses) {
  size_t group_count = cache->stride / WAY_GROUP;
  if (group_count == 1)
    cache_blank_hits(cache, batch, misses, use_one_group);
  else if (group_count == 2)
    cache_blank_hits(cache, batch, misses, use_two_groups);
  else
    cache_blank_hits(cache, batch, misses, cache_use_way_by_way);
}

// Defines one instruction set's passes, from the three functions in which the sets differ.
#define DEFINE_PASSES(name, keep, use_one_group, use_two_groups)                                   \
  static void close_gaps(struct access_batch *batch) {                                             \
    close_gaps_with(keep, batch);                                                                  \
  }                                                                                                \
  static void drop_sure_hits(const struct access_batch *batch, bool two_ways,                      \
                             struct access_batch *rest) {                                          \
    drop_sure_hits_with(keep, batch, two_ways, rest);                                              \
  }                                                                                                \
  static void find_misses(struct cache *cache, const struct access_batch *batch,                   \
                          struct access_batch *misses) {                                           \
    blank_hits_with(use_one_group, use_two_groups, cache, batch, misses);                          \
    close_gaps(misses);                                                                            \
  }                                                                                                \
  const struct passes name = {number_lines, drop_sure_hits, close_gaps,                            \
                              count_reuses, count_range,    find_misses}
