#include "harness/measure/model/lane_passes.h"

#include <immintrin.h>

// For each mask of dropped lanes, the numbers of the others.
static lanes kept_lanes[1 << LANE_COUNT];

ALWAYS_INLINE size_t keep(uint32_t *kept, lanes accesses, lanes dropped) {
  unsigned mask = (unsigned)_mm256_movemask_ps((__m256)dropped);
  __m256i order = (__m256i)kept_lanes[mask];
  lanes_store(kept, (lanes)_mm256_permutevar8x32_epi32((__m256i)accesses, order));
  return LANE_COUNT - (size_t)_mm_popcnt_u64(mask);
}

// LRU without a branch: compare eight ways at once, then shift the newer ways down by a blend.
ALWAYS_INLINE bool use(uint32_t *set, size_t ways, uint32_t block, int group_count) {
  __m256i *groups = (__m256i *)set;
  __m256i wanted = _mm256_set1_epi32((int)block);
  uint32_t matches = 0;
#pragma GCC unroll 2
  for (int i = 0; i < group_count; i++)
    matches |= (uint32_t)_mm256_movemask_ps((__m256)_mm256_cmpeq_epi32(groups[i], wanted))
               << i * WAY_GROUP;
  // The way that gives up its block: the one that matched, or else the oldest.
  __m256i last_moved = _mm256_set1_epi32(__builtin_ctz(matches | 1U << (ways - 1)));
  __m256i carried = wanted;
#pragma GCC unroll 2
  for (int i = 0; i < group_count; i++) {
    __m256i way = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
                                   _mm256_set1_epi32(i * WAY_GROUP));
    __m256i rotated =
        _mm256_permutevar8x32_epi32(groups[i], _mm256_setr_epi32(7, 0, 1, 2, 3, 4, 5, 6));
    __m256i moved = _mm256_blend_epi32(rotated, carried, 1);
    groups[i] = _mm256_blendv_epi8(moved, groups[i], _mm256_cmpgt_epi32(way, last_moved));
    carried = rotated;
  }
  return !matches;
}

ALWAYS_INLINE bool use_one_group(uint32_t *set, size_t ways, uint32_t block) {
  return use(set, ways, block, 1);
}

ALWAYS_INLINE bool use_two_groups(uint32_t *set, size_t ways, uint32_t block) {
  return use(set, ways, block, 2);
}

DEFINE_PASSES(avx2_passes, keep, use_one_group, use_two_groups);

const struct passes *avx2_passes_prepared(void) {
  for (size_t mask = 0; mask < COUNT_OF(kept_lanes); mask++)
    for (size_t lane = 0, count = 0; lane < LANE_COUNT; lane++)
      if (!(mask >> lane & 1))
        kept_lanes[mask][count++] = (uint32_t)lane;
  return &avx2_passes;
}
