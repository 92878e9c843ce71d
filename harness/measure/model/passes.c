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

DEFINE_PASSES(portable_passes, keep, cache_use_way_by_way, cache_use_way_by_way);

const struct passes *passes_for(enum isa isa) {
#ifdef __x86_64__
  if ((isa == ISA_AUTO || isa == ISA_AVX512) && processor_has(ISA_AVX512))
    return &avx512_passes;
  if ((isa == ISA_AUTO || isa == ISA_AVX2) && processor_has(ISA_AVX2))
    return avx2_passes_prepared();
#endif
  return isa == ISA_AUTO || isa == ISA_PORTABLE ? &portable_passes : NULL;
}
