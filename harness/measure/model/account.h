// What the model has counted for one phase, and the figures that a result takes from it.
#pragma once

#include "harness/measure/model/core/sampling.h"
#include "harness/measure/model/reuse.h"

// The levels' misses are in the order of enum cache_level.
enum tally {
  TALLY_ACCESSES,
  TALLY_L1_MISSES,
  TALLY_L2_MISSES,
  TALLY_LLC_MISSES,
  TALLY_TLB_MISSES,
  TALLY_COUNT,
};

struct account {
  uint64_t tallies[STEP_COUNT][TALLY_COUNT][REGION_KIND_COUNT];
  uint64_t conflict_misses[LEVEL_COUNT];
  struct reuse_histogram distances;
  uint64_t strays; // loads and stores that the model could not place
};

struct misses misses_from(const uint64_t tallies[TALLY_COUNT]);

void account_add(struct account *sum, const struct account *part);

struct model_figures account_figures(const struct account *account,
                                     const struct core_estimate *estimate,
                                     const struct cache_geometry *geometry, bool with_curve);
