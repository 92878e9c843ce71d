// A conflict miss is one that a fully associative cache of the same size would not have had (Hill,
// 1987). Those are the misses whose reuse distance is less than the number of lines in their level.
#pragma once

#include "harness/measure/model/cache.h"
#include "harness/measure/model/core/fills.h"
#include "harness/measure/model/full_cache.h"
#include "harness/measure/model/reuse.h"

// Each thread has the levels before the last to itself.
enum { PRIVATE_LEVELS = LEVEL_LLC };

struct conflicts {
  size_t level_lines[LEVEL_COUNT];
  // The pass count_reuses does not tell short distances apart. Only a very small level needs that,
  // and then this has the lines that were used last, newest first.
  uint32_t newest[CURVE_LEAST_LINES];
};

void conflicts_reset(struct conflicts *conflicts, const struct cache_geometry *geometry);

// `distances` has the reuse distance of each access, and `fills` has those that missed in L1. The
// levels before `first_level` are left out.
void conflicts_count(struct conflicts *conflicts, const struct access_batch *accesses,
                     uint32_t *distances, const struct fills *fills, size_t first_level,
                     uint64_t counts[LEVEL_COUNT]);

// Reuse distances take in the accesses of all threads, which is right only for the shared level. So
// once there is a second thread, each runs a fully associative cache beside each private level.
// Another thread's store takes a line from that too, so the miss that follows is no conflict miss.
struct private_conflicts {
  struct full_cache *levels[PRIVATE_LEVELS]; // NULL until then
};

// The caches start with the lines that `history` saw last, or empty if that is NULL.
void private_conflicts_create(struct private_conflicts *own, const struct conflicts *conflicts,
                              struct reuse *history);
void private_conflicts_destroy(struct private_conflicts *own);
void private_conflicts_empty(struct private_conflicts *own);
void private_conflicts_count(struct private_conflicts *own, const struct access_batch *accesses,
                             const struct fills *fills, uint64_t counts[LEVEL_COUNT]);
