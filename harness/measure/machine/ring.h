// Lines that refer to one another in one random cycle, so that no hardware prefetcher can follow.
#pragma once

#include "base/clock.h"
#include "harness/measure/machine/evictor.h"

#include <math.h>

enum { RING_LINE_BYTES = 64 };

// For a loop that is timed or counted. A sanitizer's checks would be loads and instructions too.
#define MEASURED __attribute__((noinline, no_sanitize("address", "undefined")))

// Sets `least_ns` to the time of the statement, if that is less.
#define KEEP_FASTEST(least_ns, statement)                                                          \
  do {                                                                                             \
    int64_t start_ns = clock_ns();                                                                 \
    statement;                                                                                     \
    (least_ns) = fmin((least_ns), (double)(clock_ns() - start_ns));                                \
  } while (0)

struct ring {
  char *mapping;
  size_t mapping_bytes;
  void ***lines; // in the cycle's order
  size_t count;  // 0 if the ring could not be made
};

// One line in each `spacing` bytes, at a random place in the first page of them.
struct ring ring_create(size_t count, size_t spacing, bool huge_pages);
void ring_destroy(struct ring *ring);

// Leaves none of the ring's lines in any cache.
void ring_evict(const struct ring *ring, const struct evictor *evictor);
// Each load needs the one before it, so the processor cannot guess ahead and miss for nothing.
// Returns the line that it has come to.
void **ring_chase(void **line, size_t steps);
