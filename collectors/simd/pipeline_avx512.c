// vector-tuned's inner loop in AVX-512, which looks for false references as it copies. The pieces
// are of four words: a load of eight, even masked, reaches into the next line and takes twice as
// long.
#include "collectors/simd/pipeline.h"

#include <immintrin.h>

ALWAYS_INLINE bool copy_object(const struct evacuation *evacuation, word *copy, const word *object,
                               word header) {
  const __m256i space = _mm256_set1_epi64x((long long)evacuation->from);
  const __m256i space_bytes =
      _mm256_set1_epi64x((long long)evacuation->from_words * (long long)WORD_BYTES);
  size_t words = header_words(header);
  size_t i = 0;
  if (LIKELY(!header_is_raw(header))) {
    do
      _mm256_storeu_si256((__m256i *)(copy + i), _mm256_loadu_si256((const __m256i *)(object + i)));
    while ((i = next_piece(i, words)));
    return false;
  }
  unsigned references = 0;
  do {
    __m256i piece = _mm256_loadu_si256((const __m256i *)(object + i));
    _mm256_storeu_si256((__m256i *)(copy + i), piece);
    references |= _bzhi_u32(_mm256_cmplt_epu64_mask(_mm256_sub_epi64(piece, space), space_bytes),
                            (unsigned)size_min(words - i, PIECE_WORDS));
  } while ((i = next_piece(i, words)));
  return references || words >= LONG_RAW_WORDS;
}

void pipeline_drain_avx512(struct pipeline *self, size_t count) {
  pipeline_drain(self, count, copy_object);
}
