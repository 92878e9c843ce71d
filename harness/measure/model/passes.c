#include "harness/measure/model/lane_passes.h"

ALWAYS_INLINE size_t keep(uint32_t *kept, lanes accesses, lanes dropped) {
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < LANE_COUNT; i++) {
    kept[count] = accesses[i];
    count += !dropped[i];
  }
  return count;
}

static void close_gaps(struct access_batch *batch) {
  close_gaps_with(keep, batch);
}

static void drop_sure_hits(const struct access_batch *batch, bool two_ways,
                           struct access_batch *rest) {
  drop_sure_hits_with(keep, batch, two_ways, rest);
}

static void find_misses(struct cache *cache, const struct access_batch *batch,
                        struct access_batch *misses) {
  cache_blank_hits(cache, batch, misses, cache_use_way_by_way);
  close_gaps(misses);
}

const struct passes portable_passes = {number_lines, drop_sure_hits, close_gaps,
                                       count_reuses, count_range,    find_misses};

const struct passes *passes_for(enum isa isa) {
#ifdef __x86_64__
  if ((isa == ISA_AUTO || isa == ISA_AVX512) && processor_has(ISA_AVX512))
    return &avx512_passes;
  if ((isa == ISA_AUTO || isa == ISA_AVX2) && processor_has(ISA_AVX2))
    return avx2_passes();
#endif
  return isa == ISA_AUTO || isa == ISA_PORTABLE ? &portable_passes : NULL;
}
