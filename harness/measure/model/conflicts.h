// A conflict miss is one that a fully associative cache of the same size would not have had (Hill,
// 1987). Those are the misses whose reuse distance is less than the number of lines in their level.
#pragma once

#include "harness/measure/model/core/fills.h"
#include "harness/measure/model/reuse.h"

struct conflicts {
  size_t level_lines[LEVEL_COUNT];
  // The pass count_reuses does not tell short distances apart. Only a very small level needs that,
  // and then this has the lines that were used last, newest first.
  uint32_t newest[CURVE_LEAST_LINES];
};

void conflicts_reset(struct conflicts *conflicts, const struct cache_geometry *geometry);

// `distances` has the reuse distance of each access, and `fills` has those that missed in L1.
void conflicts_count(struct conflicts *conflicts, const struct access_batch *accesses,
                     uint32_t *distances, const struct fills *fills, uint64_t counts[LEVEL_COUNT]);
