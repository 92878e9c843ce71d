// The settings that all cases of a run share.
#pragma once

#include "harness/measure/model/geometry.h"
#include "harness/measure/plan/suite.h"

enum counter_mode {
  COUNTERS_AUTO,
  COUNTERS_HARDWARE,
  COUNTERS_MODEL,
  COUNTERS_BOTH,
  COUNTERS_NONE
};
enum cache_state { CACHE_COLD, CACHE_WARM };
extern const char *const counter_mode_names[];
extern const char *const cache_state_names[];

static inline bool counter_mode_uses_model(enum counter_mode mode) {
  return mode != COUNTERS_HARDWARE && mode != COUNTERS_NONE;
}

struct run_settings {
  uint64_t seed, repeat;
  enum counter_mode counters;
  const char **events; // NULL-terminated
  struct cache_geometry geometry;
  enum cache_state cache_state;
  bool huge_pages, curves;
  double timeout_s;
};

// The settings point into the suite.
bool run_settings_read(struct run_settings *settings, const struct suite *suite,
                       struct error *error);
