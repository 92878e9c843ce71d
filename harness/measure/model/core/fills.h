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

// In program order. The last has the line NO_ACCESS.
struct fills {
  struct fill items[TRACE_CAPACITY + 1];
  size_t demanded[SOURCE_COUNT], prefetched[SOURCE_COUNT]; // by loads and stores, or by prefetches
  size_t walks;
};

// Sets NEEDS_WALK in those of the accesses that missed in the TLB, from `first_line` up. The flag
// stays with an access as it passes through the levels.
void fills_flag_walks(struct access_batch *accesses, const struct access_batch *tlb_misses,
                      uint32_t first_line);

void fills_list(const struct access_batch misses[LEVEL_COUNT], struct fills *fills);
