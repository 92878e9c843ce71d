// Turns the names that a user typed into a metric and phases.
#pragma once

#include "harness/result/metric.h"

// Finds the metric that `text` names: "time", "l2_misses", "model.l2_misses", "hardware.cycles"...
// A name without a source means the `preferred` source if the cases have that.
bool metric_choose(const char *text, struct cases cases, enum metric_source preferred,
                   struct metric *metric, struct error *error);

struct phase_choice {
  bool is_given; // if not, each kind of workload has its usual phases
  enum phase phase;
};

// `text` is NULL if the user named no phase.
bool phase_choose(const char *text, struct phase_choice *choice, struct error *error);

// Empty if the case lacks the phase that the user named.
struct phase_list phases_to_compare(const struct result_case *entry, struct phase_choice choice);
