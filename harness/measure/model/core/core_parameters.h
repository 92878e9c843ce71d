// The numbers that describe the modelled core. All but the last describe a machine, and none a
// collector or a workload. docs/estimates.md explains each.
#pragma once

#include <stddef.h>

struct core_parameters {
  double access_cycles;    // for a load and the instructions around it; others cost double
  size_t window;           // the accesses that may be under way at once
  size_t misses_in_flight; // the L1 misses that may be under way at once
  size_t l1_cycles, l2_cycles, llc_cycles, memory_cycles; // for a load that is served from there
  size_t page_walk_cycles, mispredict_cycles;
  size_t stream_lines; // how far the hardware prefetcher runs ahead of a stream
  size_t vector_words; // in one vector load or store
  size_t sampling;     // of a long phase, one access in this many is timed
};

// Limits that the simulation relies on. Every parameter is also greater than zero.
enum { MOST_WINDOW = 512, MOST_MISSES_IN_FLIGHT = 64 };

extern const struct core_parameters reference_core;
