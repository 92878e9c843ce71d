// A bitmap in an array of words. Collectors keep one bit for each word of a space.
#pragma once

#include "collectors/runtime/access.h"

enum { WORD_BITS = 64 };

static inline size_t bitmap_words(size_t bits) {
  return divide_up(bits, WORD_BITS);
}

static inline size_t bitmap_bytes(size_t bits) {
  return bitmap_words(bits) * WORD_BYTES;
}

ALWAYS_INLINE bool bitmap_test(const word *bitmap, size_t bit) {
  return load_bits(bitmap + bit / WORD_BITS) >> bit % WORD_BITS & 1;
}

// Returns whether the bit was clear.
ALWAYS_INLINE bool bitmap_set(word *bitmap, size_t bit) {
  word *slot = bitmap + bit / WORD_BITS;
  word mask = (word)1 << bit % WORD_BITS;
  word bits = load_bits(slot);
  store(slot, bits | mask);
  return !(bits & mask);
}

ALWAYS_INLINE void bitmap_clear(word *bitmap, size_t bit) {
  word *slot = bitmap + bit / WORD_BITS;
  store(slot, load_bits(slot) & ~((word)1 << bit % WORD_BITS));
}

// Sets `count` bits, starting at `first`, to `value`.
ALWAYS_INLINE void bitmap_fill(word *bitmap, size_t first, size_t count, bool value) {
  while (count > 0) {
    size_t shift = first % WORD_BITS;
    size_t run = size_min(count, WORD_BITS - shift);
    word mask = ~(word)0 >> (WORD_BITS - run) << shift;
    word *slot = bitmap + first / WORD_BITS;
    word bits = load_bits(slot);
    store(slot, value ? bits | mask : bits & ~mask);
    first += run;
    count -= run;
  }
}

// The first bit in [first, end) that has `value`, or `end`.
ALWAYS_INLINE size_t bitmap_find(const word *bitmap, size_t first, size_t end, bool value) {
  while (first < end) {
    word bits = load_bits(bitmap + first / WORD_BITS);
    bits = (value ? bits : ~bits) >> first % WORD_BITS;
    if (bits)
      return size_min(first + (size_t)__builtin_ctzll(bits), end);
    first += WORD_BITS - first % WORD_BITS;
  }
  return end;
}
