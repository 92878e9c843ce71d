#include "harness/model/lane_passes.h"

static void find_misses(struct cache *cache, const struct batch *batch, struct batch *misses) {
  cache_find_misses_with(cache, batch, misses, cache_use_way_by_way);
}

const struct passes portable_passes = {number, count_range, find_misses, cover_streams};

const struct passes *fastest_passes(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2"))
    return &avx2_passes;
#endif
  return &portable_passes;
}
