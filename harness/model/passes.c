#include "harness/model/lane_passes.h"

ALWAYS_INLINE size_t keep(uint32_t *kept, lanes accesses, lanes dropped) {
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < LANE_COUNT; i++) {
    kept[count] = accesses[i];
    count += !dropped[i];
  }
  return count;
}

static void thin(const struct batch *batch, bool two_ways, struct batch *rest) {
  thin_with(batch, two_ways, rest, keep);
}

static void find_misses(struct cache *cache, const struct batch *batch, struct batch *misses) {
  cache_find_misses_with(cache, batch, misses, cache_use_way_by_way);
}

const struct passes portable_passes = {number,      thin,        count_reuses,
                                       count_range, find_misses, cover_streams};

const struct passes *fastest_passes(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2"))
    return avx2_passes();
#endif
  return &portable_passes;
}
