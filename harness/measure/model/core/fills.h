// The link between the caches and the core: for each L1 miss, where its line comes from and whether
// its address needs a page walk first.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/model/cache.h"
#include "harness/measure/model/geometry.h"

// Each is the number of the last level in which the line missed.
enum source { FROM_L2, FROM_LLC, FROM_MEMORY, SOURCE_COUNT };

struct fill {
  uint32_t line;
  uint8_t source; // an enum source
  bool needs_walk;
};

// In program order. The last has the line NO_ACCESS.
struct fills {
  struct fill items[TRACE_CAPACITY + 1];
  size_t by_source[SOURCE_COUNT], walks;
};

// The TLB behind `dtlb_misses` has pages of one size. This one has those that the timed run asks
// for: huge pages for the arena's lower part, unless they are turned off.
struct core_tlb {
  struct cache cache;   // its blocks are the numbers of pages
  uint32_t lower_lines; // as in struct numbering
  unsigned shifts[2];   // from a line to its page, in the lower and the upper part
};

void core_tlb_create(struct core_tlb *tlb, const struct cache_geometry *geometry,
                     const struct numbering *numbering, bool huge_pages);

void fills_list(const struct access_batch misses[LEVEL_COUNT], struct core_tlb *tlb,
                struct fills *fills);
