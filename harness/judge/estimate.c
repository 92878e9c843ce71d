// The trimmed mean and its variance are those of Yuen's test, as Wilcox's WRS2 package has them.
#include "harness/judge/estimate.h"

// With seven rounds, the trimmed mean's interval misses a little more often than Student's t
// promises. Asking for 4% keeps the true rate below 5%.
#define CHANCE_OF_A_MISS 0.04

static size_t trimmed_at_each_end(size_t count) {
  return count / 5;
}

static double freedom_of(size_t count) {
  return (double)(count - 2 * trimmed_at_each_end(count) - 1);
}

struct ratio_estimate estimate_trimmed(const double *sorted, size_t count) {
  if (count < FEWEST_SAMPLES_FOR_ORDER)
    return no_estimate;
  size_t first = trimmed_at_each_end(count), last = count - 1 - first;
  if (!(sorted[first] > 0) || isinf(sorted[last]))
    return no_estimate;
  // For the variance, a value that was trimmed counts as the nearest one that was kept. Logarithms
  // are taken relative to the middle value, so that equal values give exactly that value.
  double middle = sorted[count / 2], kept_sum = 0, sum = 0, squares = 0;
  for (size_t i = 0; i < count; i++) {
    size_t nearest = size_min(size_max(i, first), last);
    double logarithm = log(sorted[nearest] / middle);
    kept_sum += nearest == i ? logarithm : 0;
    sum += logarithm;
    squares += logarithm * logarithm;
  }
  double freedom = freedom_of(count), kept = freedom + 1;
  double scatter = fmax(0, squares - sum * sum / (double)count);
  return (struct ratio_estimate){middle * exp(kept_sum / kept), scatter / (kept * freedom),
                                 freedom};
}

struct ratio_estimate estimate_quotient(struct ratio_estimate dividend,
                                        struct ratio_estimate divisor) {
  return (struct ratio_estimate){dividend.value / divisor.value,
                                 dividend.variance + divisor.variance,
                                 fmin(dividend.freedom, divisor.freedom)};
}

// The degrees of freedom are Welch and Satterthwaite's.
struct ratio_estimate estimate_mean(const struct ratio_estimate *estimates, size_t count) {
  double log_sum = 0, variance = 0, doubt = 0;
  for (size_t i = 0; i < count; i++) {
    if (!estimate_exists(estimates[i]))
      return no_estimate;
    log_sum += log(estimates[i].value);
    variance += estimates[i].variance;
    doubt += estimates[i].variance * estimates[i].variance / estimates[i].freedom;
  }
  if (count == 0)
    return no_estimate;
  double n = (double)count;
  return (struct ratio_estimate){exp(log_sum / n), variance / (n * n),
                                 doubt > 0 ? variance * variance / doubt : MOST_FREEDOM};
}

// How many times the value the interval's high end is. The comparisons share the chance of a miss
// equally, which is Bonferroni's correction.
static double reach(struct ratio_estimate estimate, size_t comparisons) {
  return exp(student_t(CHANCE_OF_A_MISS / (double)comparisons, estimate.freedom) *
             sqrt(estimate.variance));
}

struct interval estimate_interval(struct ratio_estimate estimate, size_t comparisons) {
  if (!estimate_exists(estimate))
    return (struct interval){NAN, NAN};
  double factor = reach(estimate, comparisons);
  return (struct interval){estimate.value / factor, estimate.value * factor};
}

// The variance falls in proportion to the rounds, and each adds to the degrees of freedom.
double estimate_rounds_needed(struct ratio_estimate estimate, size_t rounds, size_t comparisons,
                              double factor) {
  static const size_t steps[] = {10, 15, 20, 30, 40, 50, 70};
  for (size_t scale = 1;; scale *= 10)
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
      size_t more = steps[i] * scale;
      struct ratio_estimate later = {estimate.value,
                                     estimate.variance * (double)rounds / (double)more,
                                     estimate.freedom + freedom_of(more) - freedom_of(rounds)};
      if (more > rounds && reach(later, comparisons) <= factor)
        return (double)more;
    }
}
