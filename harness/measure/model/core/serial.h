// A miss is serial if nothing overlapped it: no other miss that went as far was in flight with it,
// and the core stood waiting for at least half of its latency. The misses that the hardware
// prefetcher foresaw, such as those of a copy's target, do not count as others.
// Only a level's latest miss can be alone, and whether it was is known only when the next one
// comes.
#pragma once

#include "harness/measure/model/core/ticks.h"

struct latest_miss {
  uint32_t line;
  bool is_alone;
  ticks sent, arrival;
  ticks waited; // so far, and not yet put down to a cause
};

ALWAYS_INLINE bool is_serial(const struct latest_miss *miss) {
  return miss->is_alone && miss->waited > 0 && 2 * miss->waited >= miss->arrival - miss->sent;
}

ALWAYS_INLINE bool overlaps(const struct latest_miss *miss, ticks sent, ticks arrival) {
  return (sent < miss->arrival) & (miss->sent < arrival);
}

// An object may lie in two lines, and to wait for either is to wait for its miss.
ALWAYS_INLINE bool is_part_of(const struct latest_miss *miss, uint32_t line) {
  return line == miss->line || line == miss->line + 1 || line == miss->line - 1;
}
