// The ratio of two costs, with a 95% interval and a verdict.
#pragma once

#include "harness/judge/estimate.h"
#include "harness/result/metric.h"

// Times that are closer than this differ too little to matter.
#define CLOSE_RATIO 1.05

enum verdict {
  VERDICT_MISSING, // a side was not measured
  VERDICT_TOO_FEW, // there are too few samples for an interval
  VERDICT_UNCLEAR, // the interval includes 1
  VERDICT_EQUAL,   // of exact counts, shared samples, and the times to traverse identical layouts
  VERDICT_LOWER,
  VERDICT_HIGHER,
};

struct ratio {
  double value; // NAN if missing; infinite if only the divisor is zero
  struct interval interval;
  enum verdict verdict;
};

// Of two counts that are the same on every run. NAN stands for a missing one.
struct ratio ratio_exact(double cost, double baseline);

// Of samples taken round by round, so that a round's drift cancels. There is none unless the counts
// are equal.
struct ratio_estimate estimate_paired(struct doubles cost, struct doubles baseline);
// Of samples that do not pair.
struct ratio_estimate estimate_unpaired(struct doubles cost, struct doubles baseline);

// The paired estimate, judged as if it were the only one; contest.h judges many. If zeros leave no
// estimate, it is the median of the rounds' ratios, with the sign test's interval. Missing unless
// the counts are equal.
struct ratio ratio_paired(struct doubles cost, struct doubles baseline);

// Of samples from separate runs: the median of the ratios of all pairs (Hodges and Lehmann), with
// the Mann-Whitney interval. It uses the first thousand samples of each side.
struct ratio ratio_unpaired(struct doubles cost, struct doubles baseline);

// Of a case against a baseline in the same result. There is none for the model's exact counts.
struct ratio_estimate metric_estimate(const struct result_case *entry,
                                      const struct result_case *baseline, enum phase phase,
                                      struct metric metric);

// Of a case against a baseline; paired if they ran in the same rounds. It is judged as if it were
// the only comparison, so a verdict on one of a group's many pairs must come from contest.h.
struct ratio metric_ratio(const struct result_case *entry, const struct result_case *baseline,
                          enum phase phase, struct metric metric, bool are_paired);

// `value` with its verdict from the interval.
struct ratio ratio_judged(double value, struct interval interval);

// Whether the costs are shown to differ, and seem to be further apart than CLOSE_RATIO.
bool ratio_matters(struct ratio ratio);
// By the interval, either cost is at most this many times the other. NAN if there is no interval.
double ratio_spread(struct ratio ratio);

// "missing", "too-few-samples", "unclear", "equal", "lower" or "higher".
extern const char *const verdict_names[];
