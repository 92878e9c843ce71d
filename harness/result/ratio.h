// The ratio of two costs, with a 95% interval that assumes no particular distribution.
#pragma once

#include "harness/result/statistics.h"

enum verdict {
  VERDICT_MISSING, // a side was not measured
  VERDICT_TOO_FEW, // there are too few samples for an interval
  VERDICT_UNCLEAR, // the interval includes 1
  VERDICT_EQUAL,   // of exact counts only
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

// Of samples taken round by round: the median of the rounds' ratios, with the sign test's interval.
// Missing unless the counts are equal.
struct ratio ratio_paired(struct doubles cost, struct doubles baseline);

// Of samples from separate runs: the median of the ratios of all pairs (Hodges and Lehmann), with
// the Mann-Whitney interval. It uses the first thousand samples of each side.
struct ratio ratio_unpaired(struct doubles cost, struct doubles baseline);

// `value` with its verdict from the interval.
struct ratio ratio_judged(double value, struct interval interval);

// "missing", "too-few-samples", "unclear", "equal", "lower" or "higher".
const char *verdict_name(enum verdict verdict);
