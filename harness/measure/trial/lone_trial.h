// One run of one collector on one workload, in this process, with nothing timed.
#pragma once

#include "harness/measure/trial/trial.h"

struct lone_case {
  const char *collector, *workload; // "name" or "name:key=value"
  size_t size;
  uint64_t seed;
  bool stress; // a program collects at every allocation, unless that would take too long
};

// Both return the status that a case would have, and bad input gives CASE_SKIPPED.

// Collects a graph, and verifies the heap before anything walks it. Destroy the graph and the
// placements even if this fails.
enum case_status lone_trial_place(const struct lone_case *lone_case, struct graph *graph,
                                  struct placements *placements, struct error *error);

// Runs a graph or a program as a round does. A NULL engine stands for the one that is timed.
enum case_status lone_trial_run(const struct lone_case *lone_case, const struct engine *engine,
                                struct meter *meter, struct error *error);
