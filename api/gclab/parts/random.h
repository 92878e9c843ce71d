// Seeded random numbers that are the same on every machine: Steele, Lea and Flood's SplitMix64.
#pragma once

#include "gclab/parts/basics.h"

struct random {
  uint64_t state;
};

// Spreads every bit of the input over the output.
static inline uint64_t gclab_scramble(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

static inline uint64_t random_next(struct random *random) {
  return gclab_scramble(random->state += 0x9e3779b97f4a7c15);
}

// In [0, bound), or 0 if the bound is 0.
static inline size_t random_below(struct random *random, size_t bound) {
  return (size_t)((unsigned __int128)random_next(random) * bound >> 64);
}

// In [0, 1).
static inline double random_real(struct random *random) {
  return (double)(random_next(random) >> 11) * 0x1p-53;
}
