// Seeded random numbers, with the shuffle that only gclab itself uses.
#pragma once

#include "base/basics.h"
#include "gclab/parts/random.h"

#define scramble gclab_scramble

static inline void random_shuffle(struct random *random, uint32_t *items, size_t count) {
  for (; count > 1; count--) {
    size_t pick = random_below(random, count);
    uint32_t item = items[pick];
    items[pick] = items[count - 1];
    items[count - 1] = item;
  }
}
