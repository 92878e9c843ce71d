// Vectors of 32-bit numbers, as wide as the instruction set that the including file is built for.
// A comparison gives -1 in each lane where it holds.
#pragma once

#include "base/basics.h"

#include <string.h>

#define FOUR_OF_EIGHT(from) (from), (from) + 2, (from) + 4, (from) + 6
#define EIGHT_OF_SIXTEEN(from) FOUR_OF_EIGHT(from), FOUR_OF_EIGHT((from) + 8)

#if defined(__AVX512F__)
enum { LANE_COUNT = 16 };
#define EVERY_OTHER_LANE(from) EIGHT_OF_SIXTEEN(from), EIGHT_OF_SIXTEEN((from) + 16)
#elif defined(__AVX2__)
enum { LANE_COUNT = 8 };
#define EVERY_OTHER_LANE EIGHT_OF_SIXTEEN
#else
enum { LANE_COUNT = 4 }; // SSE2 or NEON
#define EVERY_OTHER_LANE FOUR_OF_EIGHT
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

// The low and high halves of each address's distance from `base`.
ALWAYS_INLINE void lanes_load_halves(const uintptr_t *addresses, uintptr_t base, lanes *low,
                                     lanes *high) {
  enum { LOW = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };
  typedef uint64_t pairs __attribute__((vector_size(sizeof(lanes))));
  lanes first = (lanes)((pairs)lanes_load((const void *)addresses) - base);
  lanes second = (lanes)((pairs)lanes_load((const void *)(addresses + LANE_COUNT / 2)) - base);
  *low = SHUFFLE(first, second, EVERY_OTHER_LANE(LOW));
  *high = SHUFFLE(first, second, EVERY_OTHER_LANE(!LOW));
}

ALWAYS_INLINE uint32_t lanes_sum(lanes numbers) {
  uint32_t sum = 0;
  for (size_t i = 0; i < LANE_COUNT; i++)
    sum += numbers[i];
  return sum;
}
