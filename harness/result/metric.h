// A metric is one figure of a phase, together with where it came from. It lets a table, a plot or a
// comparison work on whichever figure the user chose.
#pragma once

#include "harness/result/cases.h"
#include "harness/result/statistics.h"

enum metric_source { SOURCE_MEASURED, SOURCE_HARDWARE, SOURCE_MODEL };

enum metric_kind {
  METRIC_L1_MISSES,
  METRIC_L2_MISSES,
  METRIC_LLC_MISSES,
  METRIC_TLB_MISSES,
  METRIC_CYCLES,
  METRIC_INSTRUCTIONS,
  METRIC_TIME,
  METRIC_PAGE_FAULTS,
  METRIC_ACCESSES,
  METRIC_EXPOSED_LATENCY,
  METRIC_L1_CONFLICTS,
  METRIC_L2_CONFLICTS,
  METRIC_LLC_CONFLICTS,
  METRIC_SERIAL_MISSES, // this and the next five are the model's estimates
  METRIC_ESTIMATED_CYCLES,
  METRIC_COMPUTING_CYCLES,
  METRIC_SERIAL_CYCLES,
  METRIC_OVERLAPPED_CYCLES,
  METRIC_PAGE_WALK_CYCLES,
  METRIC_EVENT, // a hardware event that the user asked for
};

// How many of the kinds, from the first, are cache levels, misses, and standard hardware counts.
enum { CACHE_LEVELS = 3, MISS_METRICS = 4, STANDARD_METRICS = 6 };

struct metric {
  enum metric_source source;
  enum metric_kind kind;
  const char *event; // only for METRIC_EVENT
};

static const struct metric time_metric = {SOURCE_MEASURED, METRIC_TIME};
static const struct metric estimate_metric = {SOURCE_MODEL, METRIC_ESTIMATED_CYCLES};

// The conflict misses of a level, which is METRIC_L1_MISSES, METRIC_L2_MISSES or METRIC_LLC_MISSES.
static inline enum metric_kind conflicts_at(enum metric_kind level) {
  return METRIC_L1_CONFLICTS + level;
}

// Whether it rests on the timing of the modelled core. Such a figure is always labelled as an
// estimate.
bool metric_is_estimate(struct metric metric);

// "measured", "hardware" or "model".
extern const char *const source_names[];
// Its key in a file: "time_ns", "l1d_misses", "conflict_misses.l2", ...
const char *metric_name(struct metric metric);
// For a heading: "L1" for "l1d_misses". Those that are not misses keep their names.
const char *metric_short_name(struct metric metric);
// The metric whose key this is. Any other name is taken for an event's.
struct metric metric_named(enum metric_source source, const char *name);

// Absent if the breakdown has no part of that name.
struct misses misses_named(const struct miss_breakdown *breakdown, const char *name);
// Absent if the model has no figure of that kind.
struct number model_figure(const struct model_figures *model, enum metric_kind kind);

// The metric as the case has it, whatever its status. A count from the model comes as a statistic
// that has a median and no samples. If the median is unknown, `reason` says why.
struct statistic metric_statistic(const struct result_case *entry, enum phase phase,
                                  struct metric metric);
// Its median; NAN if it was not measured, or the case is not ok.
double metric_value(const struct result_case *entry, enum phase phase, struct metric metric);
// That for each object or operation.
double metric_per_unit(const struct result_case *entry, enum phase phase, struct metric metric);
// Whether any phase of any of the cases has a value.
bool metric_is_in(struct cases cases, struct metric metric);
// Whether the source counted the misses at some cache level in any of the cases.
bool cases_have_misses(struct cases cases, enum metric_source source);

// Why a hardware count may not be what its name promises: it is a stand-in, it is suspect, or both.
// NULL if neither holds.
const char *statistic_caveat(const struct statistic *statistic);
