#include "harness/measure/machine/evictor.h"

#include <cpuid.h>
#include <immintrin.h>

// The older clflush is ordered, and so much too slow for a whole heap.
bool can_flush_lines(void) {
  unsigned a = 0, b = 0, c = 0, d = 0;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_CLFLUSHOPT;
}

__attribute__((target("clflushopt"))) void flush_lines(char *start, size_t bytes) {
  enum { LINE_BYTES = 64 };
  for (size_t offset = 0; offset < bytes; offset += LINE_BYTES)
    _mm_clflushopt(start + offset);
  _mm_mfence();
}
