// Work that makes any sensible event count: it misses in every cache and TLB, faults pages in,
// prefetches, mispredicts branches and does arithmetic.
#pragma once

#include "base/basics.h"

struct exercise {
  volatile char *memory;
  size_t bytes;
};

// Only reserves the memory: a run touches no more than it is asked to.
struct exercise exercise_create(size_t most_bytes);
void exercise_destroy(struct exercise *exercise);
void exercise_run(const struct exercise *exercise, size_t bytes);
