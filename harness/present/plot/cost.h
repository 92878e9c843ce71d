// A cost is what most figures show: one metric of one phase, such as the model's L2 misses in the
// collection, divided by that phase's objects or operations. Here are its value and its labels.
#pragma once

#include "harness/present/plot/plotter.h"

struct cost {
  enum phase phase;
  struct metric metric; // the time, the estimated cycles, or the misses at one level
};

static inline struct cost time_cost(enum phase phase) {
  return (struct cost){phase, time_metric};
}

// What a figure calls the phase: "collection", "mutator", ...
const char *phase_title(enum phase phase);

// What a file's name calls it, which is the same whether or not the heap was aged.
static inline const char *phase_in_file_name(enum phase phase) {
  return phase_names[phase_unaged(phase)];
}

static inline struct estimate ratio_as_estimate(struct ratio ratio) {
  return (struct estimate){ratio.value, ratio.interval.low, ratio.interval.high};
}

// Says in the small print how the heap was aged, or that the phase is from before that.
void note_age(struct plot_figure *figure, enum phase phase, const struct result_case *entry);
// Adds the small print of a figure that shows such ratios of this case's first collection.
void note_paired_ratios(struct plot_figure *figure, const struct result_case *entry);

// A total of the phase, for each of its objects or operations.
struct estimate estimate_per_unit(struct statistic statistic, const struct result_case *entry,
                                  enum phase phase);
// NAN if it was not measured, if the case is not ok, or for a collection that is not shown.
struct estimate cost_estimate(struct cost cost, const struct result_case *entry);
// The first case of the group that has a value for the cost, or NULL.
const struct result_case *first_case_with_cost(struct cost cost, struct cases group);
// The case to take a group's labels from: one that has a value for the cost, if any has.
const struct result_case *cost_example(struct cost cost, struct cases group);
// For an axis: "ns per object (measured)", "L2 misses per look-up (model)"
const char *cost_label(struct cost cost, const struct result_case *entry);
// Says in the small print where the cost comes from: its rounds, event or cache geometry.
void cost_explain(struct cost cost, const struct plotter *plotter, const struct result_case *entry);

// Marks the sizes of the caches on the x axis, in multiples of `unit_bytes`. They are the model's
// caches for the model's counts, and otherwise those that the processor reports.
void mark_caches(enum metric_source source, const struct plotter *plotter, struct panel *panel,
                 const struct result_case *entry, double unit_bytes);

static inline struct phase_list collection_and_use(struct cases group) {
  return (struct phase_list){2, {group_phases(group)->collect, group_phases(group)->use}};
}
