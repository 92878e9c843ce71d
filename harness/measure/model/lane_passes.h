// The passes that are the same for every width of vector. See passes.h.
#pragma once

#include "harness/measure/model/passes.h"
#include "harness/measure/model/reuse_pass.h"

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
    lanes_store(batch->accesses + i,
                lanes_unmix(lines | (low & (uint32_t)TRACE_PREFETCH) << LINE_BITS));
  }
  batch->count = count;
  return lanes_sum((lanes)(outside != 0)) == 0;
}

ALWAYS_INLINE void drop_sure_hits_with(lane_compressor *keep, const struct access_batch *batch,
                                       bool two_ways, struct selection *rest) {
  const uint32_t *accesses = batch->accesses;
  size_t count = batch->count, kept = size_min(count, 2), i = kept;
  uint32_t drops_turns = two_ways ? ~0U : 0;
  memcpy(rest->batch.accesses, accesses, 2 * sizeof *accesses);
  lanes_store(rest->positions, lanes_from(0));
  for (; i + LANE_COUNT < count; i += LANE_COUNT) {
    lanes these = lanes_load(accesses + i), previous = lanes_load(accesses + i - 1);
    lanes takes_turns = (lanes)((these == lanes_load(accesses + i - 2)) &
                                (previous == lanes_load(accesses + i + 1)));
    lanes dropped = (lanes)(these == previous) | (takes_turns & drops_turns);
    keep(rest->positions + kept, lanes_from((uint32_t)i), dropped);
    kept += keep(rest->batch.accesses + kept, these, dropped);
  }
  memcpy(rest->batch.accesses + kept, accesses + i, (count - i) * sizeof *accesses);
  lanes_store(rest->positions + kept, lanes_from((uint32_t)i));
  rest->batch.count = kept + count - i;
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

ALWAYS_INLINE void drop_repeats_with(lane_compressor *keep, struct cache *cache,
                                     struct access_batch *batch, struct selection *rest) {
  uint32_t *accesses = batch->accesses, *newest = cache->newest, class_mask = cache->class_mask;
  unsigned shift = cache->block_shift;
  uint32_t block_bits = ~IS_PREFETCH & ~0U << shift; // the top one tells NO_ACCESS from all blocks
  size_t count = batch->count, kept = 0;
  lanes_repeat_last(accesses, count);
  lanes positions = lanes_from(0);
  for (size_t i = 0; i < count; i += LANE_COUNT, positions += LANE_COUNT) {
    lanes before = {0};
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
      uint32_t access = accesses[i + lane];
      before[lane] = newest[access >> shift & class_mask];
      newest[access >> shift & class_mask] = access;
    }
    lanes these = lanes_load(accesses + i), repeats = (lanes)(((before ^ these) & block_bits) == 0);
    keep(rest->positions + kept, positions, repeats);
    kept += keep(rest->batch.accesses + kept, these, repeats);
  }
  rest->batch.count = kept;
}

// Sets hits[i] for each access. Where the sets start is worked out first, so that they can be
// prefetched, and by a mask if their number is a power of two.
ALWAYS_INLINE void use_sets(set_user *use, const struct cache *shared,
                            const struct access_batch *batch, uint32_t *hits) {
  const struct cache cache = *shared; // a local copy stays in registers
  VECTOR_ALIGNED uint32_t blocks[BATCH_ROOM], starts[BATCH_ROOM];
  size_t count = batch->count;
  for (size_t i = 0; i < count; i += LANE_COUNT)
    lanes_store(blocks + i, (lanes_load(batch->accesses + i) & LINE_MASK) >> cache.block_shift);
  if (__builtin_popcountll(cache.sets) == 1)
    for (size_t i = 0; i < count; i += LANE_COUNT)
      lanes_store(starts + i,
                  (lanes_load(blocks + i) & (uint32_t)(cache.sets - 1)) * (uint32_t)cache.stride);
  else
    for (size_t i = 0; i < count; i++)
      starts[i] = (uint32_t)(cache_set(&cache, blocks[i]) - cache.blocks);
  memset(starts + count, 0, BATCH_PADDING * sizeof *starts);
#pragma GCC unroll 2
  for (size_t i = 0; i < count; i++) {
    __builtin_prefetch(cache.blocks + starts[i + BATCH_PADDING]);
    hits[i] = !use(cache.blocks + starts[i], cache.ways, blocks[i]);
  }
}

// The ways of a set fill one or two groups in most caches, and an instruction set may have a faster
// way to use such a set.
ALWAYS_INLINE void find_misses_with(lane_compressor *keep, set_user *use_one_group,
                                    set_user *use_two_groups, struct cache *cache,
                                    const struct selection *accesses, struct selection *misses) {
  VECTOR_ALIGNED uint32_t hits[BATCH_ROOM];
  size_t group_count = cache->stride / WAY_GROUP, count = accesses->batch.count, kept = 0;
  if (group_count == 1)
    use_sets(use_one_group, cache, &accesses->batch, hits);
  else if (group_count == 2)
    use_sets(use_two_groups, cache, &accesses->batch, hits);
  else
    use_sets(cache_use_way_by_way, cache, &accesses->batch, hits);
  lanes_store(hits + count, (lanes){0} + 1);
  for (size_t i = 0; i < count; i += LANE_COUNT) {
    lanes dropped = (lanes)(lanes_load(hits + i) != 0);
    keep(misses->positions + kept, lanes_load(accesses->positions + i), dropped);
    kept += keep(misses->batch.accesses + kept, lanes_load(accesses->batch.accesses + i), dropped);
  }
  misses->batch.count = kept;
}

// Defines one instruction set's passes, from the three functions in which the sets differ.
#define DEFINE_PASSES(name, keep, use_one_group, use_two_groups)                                   \
  static void drop_sure_hits(const struct access_batch *batch, bool two_ways,                      \
                             struct selection *rest) {                                             \
    drop_sure_hits_with(keep, batch, two_ways, rest);                                              \
  }                                                                                                \
  static void drop_repeats(struct cache *cache, struct access_batch *batch,                        \
                           struct selection *rest) {                                               \
    drop_repeats_with(keep, cache, batch, rest);                                                   \
  }                                                                                                \
  static void find_misses(struct cache *cache, const struct selection *accesses,                   \
                          struct selection *misses) {                                              \
    find_misses_with(keep, use_one_group, use_two_groups, cache, accesses, misses);                \
  }                                                                                                \
  static void count_reuses(struct reuse *reuse, const struct access_batch *batch,                  \
                           uint32_t *distances, struct reuse_histogram *histogram) {               \
    count_reuses_with(keep, reuse, batch, distances, histogram);                                   \
  }                                                                                                \
  const struct passes name = {number_lines, drop_sure_hits, drop_repeats,                          \
                              find_misses,  count_reuses,   count_range}
