// The link between the caches and the core: for each L1 miss, where its line comes from and whether
// its address needs a page walk first.
#pragma once

#include "harness/measure/model/batch.h"
#include "harness/measure/model/geometry.h"

// Each is the number of the last level in which the line missed.
enum source { FROM_L2, FROM_LLC, FROM_MEMORY, SOURCE_COUNT };

// The cycles for a load whose line comes from there.
static inline double source_cycles(const struct core_parameters *core, enum source source) {
  return core->values[CORE_L2_HIT + source];
}

struct fill {
  uint32_t line;
  uint8_t source; // an enum source
  bool needs_walk, is_prefetch;
};

// What missed among the accesses of one buffer.
struct fills {
  struct selection misses[LEVEL_COUNT];
  bool needs_walk[TRACE_CAPACITY];                         // by position
  size_t demanded[SOURCE_COUNT], prefetched[SOURCE_COUNT]; // by loads and stores, or by prefetches
  size_t walks;
};

// Notes which of the L1 misses need a page walk: those that missed in the TLB too, from
// `first_line` up.
void fills_find_walks(struct fills *fills, const struct selection *tlb_misses, uint32_t first_line);

// Lists the L1 misses in program order, and then one with the line NO_ACCESS.
void fills_list(const struct fills *fills, struct fill list[TRACE_CAPACITY + 1]);
