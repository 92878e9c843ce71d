// Compares the collectors of one result, or two results (docs/comparing.md). A comparison points
// into its results, and lives in the pool as they do.
#pragma once

#include "harness/judge/gap.h"
#include "harness/judge/payback.h"
#include "harness/result/identity.h"

struct comparison_request {
  const struct catalogue *catalogue;
  const char *baseline, *metric, *phase; // as typed; NULL for the default
  double limit_share;                    // the rise that fails the gate; NAN for no gate
};

// One metric of one phase, divided by the baseline's.
struct phase_ratio {
  enum phase phase;
  struct metric metric;
  struct ratio ratio;
  struct ratio_estimate estimate;      // only within one result: what a geometric mean is made of
  size_t comparisons;                  // likewise: how many the interval allows for
  struct number value, baseline_value; // absent in a geometric mean
  struct number workloads;             // only in a geometric mean: how many it is taken over
  bool is_left_out;                    // one of the two has no collection to show
  const char *stand_in, *suspect;      // the caveats of the hardware counts behind it, if any
};

struct phase_ratios {
  LIST_OF(struct phase_ratio);
};

struct compared_case {
  const struct result_case *entry, *baseline;
  struct phase_ratios ratios; // never empty
  struct break_even break_even[PHASE_SETS];
  struct caveats caveats; // only within one result: those of the two cases
};

struct compared_cases {
  LIST_OF(struct compared_case);
};

struct compared_by_key {
  LISTS_BY_KEY(struct compared_cases);
};

// A collector's geometric means over all the graphs, or over all the programs.
struct collector_mean {
  const char *collector;
  enum case_kind kind;
  struct phase_ratios ratios;
};

struct collector_means {
  LIST_OF(struct collector_mean);
};

struct case_with_reason {
  const struct result_case *entry;
  const char *reason;
};

struct cases_with_reasons {
  LIST_OF(struct case_with_reason);
};

enum gate_outcome { GATE_ABSENT, GATE_PASSED, GATE_FAILED };

// The check that --fail-above asks for.
struct gate {
  enum gate_outcome outcome;
  double limit_share;
  size_t figures;     // how many were held against the limit
  const char *reason; // why the gate could not judge the results, or NULL
  struct cases_with_reasons failures;
};

struct gaps {
  LIST_OF(struct gap);
};

struct comparison {
  struct compared_cases compared;
  struct cases_with_reasons not_compared;
  // Only within one result:
  const char *baseline; // the collector, as the result spells it
  struct collector_means means;
  // If times are compared: the widest of each phase that the model was asked about, by group_key.
  struct {
    LISTS_BY_KEY(struct gaps);
  } gaps;
  // Only between two results:
  struct texts warnings;
  struct gate gate;
};

// Each collector of one result against a baseline.
bool compare_collectors(const struct result *result, const struct comparison_request *request,
                        struct comparison *comparison, struct error *error);

struct comparisons {
  LIST_OF(struct comparison);
};

// The same for the times of one group, against each of some of its cases in turn.
struct comparisons compare_times_in_group(const struct result *result, struct cases group,
                                          struct cases baselines);
// The case that the others are compared with unless the user chooses. There must be at least one.
const struct result_case *usual_baseline(struct cases cases);

// Where there is room for only `most` collectors: the cases of those that a reader would miss most,
// in their order. These are what the others are read against, and then the best of each contest.
struct cases shortlist(struct cases cases, size_t most);

// Each case of `new_result` against the same case of `old_result`.
bool compare_results(const struct result *old_result, const struct result *new_result,
                     const struct comparison_request *request, struct comparison *comparison,
                     struct error *error);
