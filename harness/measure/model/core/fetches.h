// When does a line that missed in L1 arrive? Its address may need a page walk, and it needs one of
// the few slots for misses in flight. Then it takes the latency of the level that has it, unless
// the hardware prefetcher has asked for it already.
#pragma once

#include "harness/measure/model/core/fills.h"
#include "harness/measure/model/core/ticks.h"

enum { PAGE_WALKERS = 2 };

// A line that missed lately.
struct fetch {
  uint32_t line, number; // the number counts the misses
  int16_t run;           // the misses before it in its stream; negative if that goes down
  uint8_t source;        // an enum source
  uint8_t walk_share;    // of the time from asking to arrival, out of UINT8_MAX
  ticks arrival;
};

// The last miss that had no neighbour, and the distance at which such misses have been coming.
struct stride {
  uint32_t line;
  int64_t lines;
  size_t run;
  ticks arrival;
};

struct fetches {
  ticks latencies[SOURCE_COUNT]; // beyond that of a hit in L1
  ticks walk;
  size_t stream_lines, slot_count;

  struct fetch recent[RECENT_PLACES]; // by line
  uint32_t count;
  struct stride stride;
  // The time from which each is free. They are taken in turn.
  ticks slots[MOST_MISSES_IN_FLIGHT], walkers[PAGE_WALKERS];
  size_t next_slot, next_walker;
};

// When the request left the core, and whether the prefetcher was there first.
struct request {
  ticks sent;
  bool was_foreseen;
};

void fetches_reset(struct fetches *self, const struct core_parameters *parameters);

// Fetches a line whose address is known at `start`. Afterwards fetch_of has its arrival.
struct request fetches_add(struct fetches *self, struct fill fill, ticks start);

// The caller must check the line, since another may have taken its place.
ALWAYS_INLINE struct fetch *fetch_of(struct fetches *self, uint32_t line) {
  return &self->recent[recent_place(line)];
}
