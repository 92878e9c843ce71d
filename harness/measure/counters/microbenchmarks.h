// Short loops whose cache misses, page walks and instructions are known in advance, whatever the
// processor. Each repeats one step many times.
#pragma once

#include "harness/measure/machine/ring.h"

enum microbenchmark {
  MICROBENCHMARK_L1_HITS,    // a load from 4 KiB that the loop goes round
  MICROBENCHMARK_L2_HITS,    // a load from more lines than L1 holds, and far fewer than L2 does
  MICROBENCHMARK_MEMORY,     // a load from a line that no cache holds
  MICROBENCHMARK_PREFETCHES, // the same, but software has prefetched the line
  MICROBENCHMARK_PAGES,      // a load from more pages than any TLB holds
  MICROBENCHMARK_NO_OPS,     // an instruction that does nothing
  MICROBENCHMARK_COUNT,
};

struct microbenchmarks {
  struct ring in_l1, in_l2, in_memory, over_pages;
  struct evictor evictor;
};

// Takes about `most_bytes` of memory at most. The caches' sizes are 0 if they are unknown.
struct microbenchmarks microbenchmarks_create(size_t l1_bytes, size_t l2_bytes, size_t most_bytes);
void microbenchmarks_destroy(struct microbenchmarks *microbenchmarks);

// 0 if the microbenchmark cannot be done on this machine.
size_t microbenchmark_steps(const struct microbenchmarks *microbenchmarks,
                            enum microbenchmark microbenchmark);
// Leaves the caches as the microbenchmark needs them. Call it before each run, outside the
// counting.
void microbenchmark_prepare(const struct microbenchmarks *microbenchmarks,
                            enum microbenchmark microbenchmark);
void microbenchmark_run(const struct microbenchmarks *microbenchmarks,
                        enum microbenchmark microbenchmark);

// Work that makes any sensible event count: it misses in every cache and TLB, faults pages in,
// prefetches, mispredicts branches and does arithmetic.

struct exercise {
  volatile char *memory;
  size_t bytes;
};

// Only reserves the memory: a run touches no more than it is asked to.
struct exercise exercise_create(size_t most_bytes);
void exercise_destroy(struct exercise *exercise);
void exercise_run(const struct exercise *exercise, size_t bytes);
