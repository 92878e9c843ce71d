// A bitmap in an array of words. Collectors keep one bit for each word of a space.
#pragma once

#include "gclab/parts/access.h"

enum { GCLAB_WORD_BITS = 64 };

static inline size_t bitmap_words(size_t bits) {
  return (bits + GCLAB_WORD_BITS - 1) / GCLAB_WORD_BITS;
}

static inline size_t bitmap_bytes(size_t bits) {
  return bitmap_words(bits) * WORD_BYTES;
}

ALWAYS_INLINE bool bitmap_test(const word *bitmap, size_t bit) {
  return gclab_load_bits(bitmap + bit / GCLAB_WORD_BITS) >> bit % GCLAB_WORD_BITS & 1;
}

// Returns whether the bit was clear.
ALWAYS_INLINE bool bitmap_set(word *bitmap, size_t bit) {
  word *slot = bitmap + bit / GCLAB_WORD_BITS;
  word mask = (word)1 << bit % GCLAB_WORD_BITS;
  word bits = gclab_load_bits(slot);
  store(slot, bits | mask);
  return !(bits & mask);
}

ALWAYS_INLINE void bitmap_clear(word *bitmap, size_t bit) {
  word *slot = bitmap + bit / GCLAB_WORD_BITS;
  store(slot, gclab_load_bits(slot) & ~((word)1 << bit % GCLAB_WORD_BITS));
}

struct gclab_bit_range {
  size_t first, count;
};

// Takes from the range the bits that lie in its first word, and returns them as a mask.
ALWAYS_INLINE word gclab_bit_range_take_word(struct gclab_bit_range *range) {
  size_t shift = range->first % GCLAB_WORD_BITS;
  size_t run = size_min(range->count, GCLAB_WORD_BITS - shift);
  range->first += run;
  range->count -= run;
  return ~(word)0 >> (GCLAB_WORD_BITS - run) << shift;
}

// Sets `count` bits, starting at `first`, to `value`.
ALWAYS_INLINE void bitmap_fill(word *bitmap, size_t first, size_t count, bool value) {
  for (struct gclab_bit_range range = {first, count}; range.count > 0;) {
    word *slot = bitmap + range.first / GCLAB_WORD_BITS;
    word mask = gclab_bit_range_take_word(&range);
    word bits = gclab_load_bits(slot);
    store(slot, value ? bits | mask : bits & ~mask);
  }
}

// The first bit in [first, end) that has `value`, or `end`.
ALWAYS_INLINE size_t bitmap_find(const word *bitmap, size_t first, size_t end, bool value) {
  while (first < end) {
    word bits = gclab_load_bits(bitmap + first / GCLAB_WORD_BITS);
    bits = (value ? bits : ~bits) >> first % GCLAB_WORD_BITS;
    if (bits)
      return size_min(first + (size_t)__builtin_ctzll(bits), end);
    first += GCLAB_WORD_BITS - first % GCLAB_WORD_BITS;
  }
  return end;
}
