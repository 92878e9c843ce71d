// What the comparison within one result shares with that between two.
#pragma once

#include "harness/judge/compare/compare.h"

// Turns the names that a user typed into a metric and phases.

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

// The ratios that a comparison is made of.

// Of a case against the same case in an older result.
struct phase_ratio ratio_between_results(const struct result_case *entry,
                                         const struct result_case *old_case, enum phase phase,
                                         struct metric metric);
// Of a case against another of its group.
struct phase_ratio ratio_within_group(const struct contest *contest,
                                      const struct result_case *entry,
                                      const struct result_case *baseline);

// Over one collector's workloads. It leaves out those whose ratio is missing, 0 or infinite.
struct phase_ratio geometric_mean_of(struct compared_cases workloads, enum phase phase,
                                     struct metric metric);
