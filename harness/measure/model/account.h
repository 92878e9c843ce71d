// What the model has counted for one phase, and how a result file shows it.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/model/geometry.h"
#include "harness/measure/model/reuse.h"

// The levels' misses are in the order of enum cache_level.
enum model_figure {
  FIGURE_ACCESSES,
  FIGURE_L1_MISSES,
  FIGURE_L2_MISSES,
  FIGURE_LLC_MISSES,
  FIGURE_TLB_MISSES,
  FIGURE_COUNT,
};

struct account {
  uint64_t figures[STEP_COUNT][FIGURE_COUNT][REGION_KIND_COUNT];
  uint64_t covers[LEVEL_COUNT][COVER_COUNT];
  struct reuse_histogram distances;
  uint64_t strays; // loads and stores that the model could not place
};

void account_add(struct account *sum, const struct account *part);

// A phase's "model".
json_t *account_json(const struct account *account, const struct cache_geometry *geometry,
                     bool with_curve);
