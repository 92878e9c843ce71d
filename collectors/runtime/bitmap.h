// Bitmaps, with what only gclab itself uses of them.
#pragma once

#include "collectors/runtime/access.h"
#include "gclab/parts/bitmap.h"

#define WORD_BITS GCLAB_WORD_BITS
#define bit_range gclab_bit_range
#define bit_range_take_word gclab_bit_range_take_word

// This is written out because the baseline x86-64 has no instruction for it, and a call to the
// compiler's library would cost more.
ALWAYS_INLINE size_t count_bits(word bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}
