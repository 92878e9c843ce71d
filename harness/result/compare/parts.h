// What both kinds of comparison are made of.
#pragma once

#include "harness/result/compare/compare.h"
#include "harness/result/metric.h"

// Finds the metric that `text` names: "time", "l2_misses", "model.l2_misses", "hardware.cycles"...
// A bare name means the `preferred` source if the cases have that. The name lives as long as they
// do.
bool metric_choose(const char *text, const json_t *cases, enum metric_source preferred,
                   struct metric *metric, struct error *error);

// Turns request->phase into the phase's exact name. NULL stays NULL.
bool phase_choose(const char **phase, struct error *error);
// The case's phase number `index` among those to compare, or NULL after the last.
const char *phase_to_compare(const json_t *entry, const char *chosen_phase, size_t index);

// {"collector", "workload", "size", "heap_setting"}
json_t *identity_json(const json_t *entry);
// Appends the case's identity, with a "reason", to the list. Frees the reason.
void append_case_with_reason(json_t *list, const json_t *entry, char *reason);

// {"phase", "metric", "source", "ratio", "ci95", "verdict", "value", "baseline_value"}, and the
// counts' "stand_in" and "suspect" if they have them
json_t *case_ratio_json(const json_t *entry, const json_t *baseline, const char *phase,
                        struct metric metric, bool are_paired);

// {"outcome": "after" | "at-once" | "until" | "never" | "unclear", "traversals"}
json_t *break_even_json(const json_t *entry, const json_t *baseline);

// `pairs` holds [case, baseline] for each workload. Adds "workloads": how many had a ratio above 0.
json_t *geometric_mean_json(const json_t *pairs, const char *phase, struct metric metric);

// Adds a sentence for each way in which two cases were not measured alike, unless it is there.
void warn_of_differences(json_t *warnings, const json_t *old_context, const json_t *old_case,
                         const json_t *new_context, const json_t *new_case);
bool same_cache_geometry(const json_t *old_context, const json_t *new_context);
