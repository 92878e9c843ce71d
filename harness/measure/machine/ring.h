// Lines that refer to one another in one random cycle, so that no hardware prefetcher can follow.
#pragma once

#include "harness/measure/machine/evictor.h"
#include "harness/measure/machine/processor.h"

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

// The caches as a program meets them, measured with a pointer chase. Virtual machines often report
// the whole host's cache, or one that does not exist.

enum { LEAST_CHASE_BYTES = 8 * KIB, MAX_LATENCY_POINTS = 24 };

// The time of one dependent load from a working set, whose size doubles from point to point.
struct latency_curve {
  size_t count;
  struct latency_point {
    size_t bytes;
    double load_ns;
  } points[MAX_LATENCY_POINTS];
};

// Pin the thread to a CPU first.
bool latency_measure(size_t most_bytes, struct latency_curve *curve, struct error *error);

// Whether loads are much slower at this point than at the one before: a cache ends there.
bool latency_steps_up(const struct latency_curve *curve, size_t point);

// Whether the size reported for a level (0 for L1) can be true. If not, the error says why.
bool cache_is_plausible(const struct reported_caches *caches, size_t level,
                        const struct latency_curve *curve, struct error *error);

// Short loops that time the processor's core and its memory. Each is tried several times and the
// fastest try counts, since disturbances only add time. Pin the thread to a CPU first.

// From a chain of additions, each of which needs the one before and so takes one cycle.
double time_cycle_ns(void);

// Memory for loads that miss every cache.
struct cold_memory {
  struct ring ring;        // in huge pages, if the system grants them
  struct ring small_pages; // the same in small pages; it has no lines unless it was asked for
  struct evictor evictor;
};

// False if there is too little memory. Destroy it only if this succeeds.
bool cold_memory_create(struct cold_memory *memory, bool with_small_pages);
void cold_memory_destroy(struct cold_memory *memory);

// The time for each miss, if each needs the one before.
double time_serial_miss_ns(const struct cold_memory *memory);
// The same in small pages, so that each miss also needs a page walk.
double time_small_page_miss_ns(const struct cold_memory *memory);
// The time for each miss, if there are more independent chains of them than the core can follow.
double time_overlapped_miss_ns(const struct cold_memory *memory);
// The time for each line of a sequential read in which only the hardware prefetcher can run ahead.
double time_streamed_line_ns(const struct cold_memory *memory);
// How many accesses may lie between two independent misses that still overlap. 0 if none overlap.
size_t find_window(const struct cold_memory *memory, double serial_miss_ns);
