// Short loops that time the processor's core and its memory. Each is tried several times and the
// fastest try counts, since disturbances only add time. Pin the thread to a CPU first.
#pragma once

#include "harness/measure/machine/ring.h"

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
