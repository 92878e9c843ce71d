#include "harness/measure/model/lane_passes.h"

#include <immintrin.h>

ALWAYS_INLINE size_t keep(uint32_t *kept, lanes accesses, lanes dropped) {
  __mmask16 wanted = _mm512_testn_epi32_mask((__m512i)dropped, (__m512i)dropped);
  lanes_store(kept, (lanes)_mm512_maskz_compress_epi32(wanted, (__m512i)accesses));
  return (size_t)__builtin_popcount(wanted);
}

// The ways up to the one that matched or, on a miss, all of them.
ALWAYS_INLINE unsigned moved_ways(unsigned matches, size_t ways) {
  return _blsmsk_u32(matches | 1U << (ways - 1));
}

ALWAYS_INLINE bool use_one_group(uint32_t *set, size_t ways, uint32_t block) {
  __m256i blocks = _mm256_load_si256((__m256i *)set), wanted = _mm256_set1_epi32((int)block);
  unsigned matches = _mm256_cmpeq_epi32_mask(blocks, wanted);
  __mmask8 moved = (__mmask8)moved_ways(matches, ways);
  _mm256_store_si256((__m256i *)set, _mm256_mask_alignr_epi32(blocks, moved, blocks, wanted, 7));
  return !matches;
}

ALWAYS_INLINE bool use_two_groups(uint32_t *set, size_t ways, uint32_t block) {
  __m512i blocks = _mm512_load_si512(set), wanted = _mm512_set1_epi32((int)block);
  unsigned matches = _mm512_cmpeq_epi32_mask(blocks, wanted);
  __mmask16 moved = (__mmask16)moved_ways(matches, ways);
  _mm512_store_si512(set, _mm512_mask_alignr_epi32(blocks, moved, blocks, wanted, 15));
  return !matches;
}

DEFINE_PASSES(avx512_passes, keep, use_one_group, use_two_groups);
