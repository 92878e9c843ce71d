// vector-tuned's inner loop in AVX2, which copies four words at a time.
#include "collectors/simd/pipeline.h"

#include <immintrin.h>

ALWAYS_INLINE bool copy_object(const struct evacuation *evacuation, word *copy, const word *object,
                               word header) {
  size_t i = 0;
  do
    _mm256_storeu_si256((__m256i *)(copy + i), _mm256_loadu_si256((const __m256i *)(object + i)));
  while ((i = next_piece(i, header_words(header))));
  return header_is_raw(header) && is_obstacle(evacuation, object, header_words(header));
}

void pipeline_drain_avx2(struct pipeline *self, size_t count) {
  pipeline_drain(self, count, copy_object);
}
