// One collection of one graph in this process, for the `layout` command.
#pragma once

#include "harness/measure/trial/trial.h"

// Destroy the graph and the placements even if this fails. Returns the status that a case would
// have; bad input gives CASE_SKIPPED.
enum case_status placements_take(const char *collector, const char *workload, size_t size,
                                 uint64_t seed, struct graph *graph, struct placements *placements,
                                 struct error *error);
