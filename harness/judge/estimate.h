// Estimates a ratio from noisy rounds, in a way that one wild round cannot upset. Noise multiplies
// times, so the work is done on logarithms. docs/comparing.md explains the method.
#pragma once

#include "harness/result/statistics.h"

struct ratio_estimate {
  double value;
  double variance; // of the logarithm of the value
  double freedom;  // the degrees of freedom of that variance; 0 if there is no estimate
};

static const struct ratio_estimate no_estimate = {NAN, NAN, 0};

static inline bool estimate_exists(struct ratio_estimate estimate) {
  return estimate.freedom > 0;
}

// The geometric mean of the values, without the lowest and the highest fifth of them. There is none
// if they are too few, or if one that is left is 0 or infinite.
struct ratio_estimate estimate_trimmed(const double *sorted, size_t count);

// One estimate over another that is independent of it.
struct ratio_estimate estimate_quotient(struct ratio_estimate dividend,
                                        struct ratio_estimate divisor);
// The geometric mean of independent estimates. There is none if any of them is lacking.
struct ratio_estimate estimate_mean(const struct ratio_estimate *estimates, size_t count);

// An interval so wide that, of this many, all hold their true values in 95% of runs.
struct interval estimate_interval(struct ratio_estimate estimate, size_t comparisons);

// The estimate came from `rounds` rounds. Gives a larger, round number of them, with which its
// interval would reach no further than `factor` times the value.
double estimate_rounds_needed(struct ratio_estimate estimate, size_t rounds, size_t comparisons,
                              double factor);
