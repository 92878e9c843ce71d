// Vectors of 32-bit numbers, as wide as the instruction set that the including file is built for.
// A comparison gives -1 in each lane where it holds.
#pragma once

#include "base/basics.h"

#include <string.h>

#define TWO_OF_FOUR(from) (from), (from) + 2
#define FOUR_OF_EIGHT(from) TWO_OF_FOUR(from), TWO_OF_FOUR((from) + 4)
#define EIGHT_OF_SIXTEEN(from) FOUR_OF_EIGHT(from), FOUR_OF_EIGHT((from) + 8)

#if defined(__AVX512F__)
enum { LANE_COUNT = 16 };
#define EVERY_OTHER_LANE EIGHT_OF_SIXTEEN
#elif defined(__AVX2__)
enum { LANE_COUNT = 8 };
#define EVERY_OTHER_LANE FOUR_OF_EIGHT
#else
enum { LANE_COUNT = 4 }; // SSE2 or NEON
#define EVERY_OTHER_LANE TWO_OF_FOUR
#endif

#ifdef __clang__
#define SHUFFLE __builtin_shufflevector
#else // gcc has that only from version 12
#define SHUFFLE(first, second, ...) __builtin_shuffle(first, second, (lanes){__VA_ARGS__})
#endif

typedef uint32_t lanes __attribute__((vector_size(LANE_COUNT * sizeof(uint32_t))));

ALWAYS_INLINE lanes lanes_load(const uint32_t *numbers) {
  lanes loaded;
  memcpy(&loaded, numbers, sizeof loaded);
  return loaded;
}

ALWAYS_INLINE void lanes_store(uint32_t *numbers, lanes stored) {
  memcpy(numbers, &stored, sizeof stored);
}

// first, first + 1, first + 2, ...
ALWAYS_INLINE lanes lanes_from(size_t first) {
  static const uint32_t steps[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  return lanes_load(steps) + (uint32_t)first;
}

// Fills up the last vector of an array with copies of its last number.
ALWAYS_INLINE void lanes_repeat_last(uint32_t *numbers, size_t count) {
  if (count > 0)
    lanes_store(numbers + count, (lanes){0} + numbers[count - 1]);
}

// Stores side by side the lanes that are not dropped, and returns how many they are. Each
// instruction set has its own way, so the passes take it as a parameter.
typedef size_t lane_compressor(uint32_t *kept, lanes numbers, lanes dropped);

// The low and high halves of each address's distance from `base`. They come in a mixed order, since
// to move numbers between lanes is slow; lanes_unmix undoes that once, for the result.
ALWAYS_INLINE void lanes_load_halves(const uintptr_t *addresses, uintptr_t base, lanes *low,
                                     lanes *high) {
  typedef uint64_t pairs __attribute__((vector_size(sizeof(lanes))));
  pairs first = (pairs)lanes_load((const void *)addresses) - base;
  pairs second = (pairs)lanes_load((const void *)(addresses + LANE_COUNT / 2)) - base;
  *low = (lanes)((first & UINT32_MAX) | second << 32);
  *high = (lanes)(first >> 32 | (second & ~(uint64_t)UINT32_MAX));
}

ALWAYS_INLINE lanes lanes_unmix(lanes mixed) {
  enum { LOW = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };
  return SHUFFLE(mixed, mixed, EVERY_OTHER_LANE(LOW), EVERY_OTHER_LANE(!LOW));
}

ALWAYS_INLINE uint32_t lanes_sum(lanes numbers) {
  uint32_t sum = 0;
  for (size_t i = 0; i < LANE_COUNT; i++)
    sum += numbers[i];
  return sum;
}
