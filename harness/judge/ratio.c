#include "harness/judge/ratio.h"

enum { MOST_UNPAIRED_SAMPLES = 1000, MOST_SAMPLES_COUNTED_EXACTLY = 50 };

static const struct ratio missing = {NAN, {NAN, NAN}, VERDICT_MISSING};

// A count that is the difference of two counters may be below zero; that means none.
static double divide(double cost, double baseline) {
  cost = fmax(cost, 0);
  baseline = fmax(baseline, 0);
  return cost == baseline ? 1 : baseline == 0 ? INFINITY : cost / baseline;
}

struct ratio ratio_judged(double value, struct interval interval) {
  if (isnan(value))
    return missing;
  enum verdict verdict = isnan(interval.low) ? VERDICT_TOO_FEW
                         : interval.high < 1 ? VERDICT_LOWER
                         : interval.low > 1  ? VERDICT_HIGHER
                                             : VERDICT_UNCLEAR;
  return (struct ratio){value, interval, verdict};
}

struct ratio ratio_exact(double cost, double baseline) {
  if (isnan(cost) || isnan(baseline))
    return missing;
  enum verdict verdict = cost < baseline   ? VERDICT_LOWER
                         : cost > baseline ? VERDICT_HIGHER
                                           : VERDICT_EQUAL;
  return (struct ratio){divide(cost, baseline), {NAN, NAN}, verdict};
}

bool ratio_matters(struct ratio ratio) {
  return (ratio.verdict == VERDICT_HIGHER && ratio.value > CLOSE_RATIO) ||
         (ratio.verdict == VERDICT_LOWER && ratio.value < 1 / CLOSE_RATIO);
}

double ratio_spread(struct ratio ratio) {
  return fmax(ratio.interval.high, 1 / ratio.interval.low);
}

// Each round's cost over its baseline, or over 1 if that is NULL. The caller frees them.
static double *sorted_ratios(struct doubles cost, const double *baseline) {
  double *ratios = memory_zeroed(cost.count, sizeof *ratios);
  for (size_t i = 0; i < cost.count; i++)
    ratios[i] = divide(cost.items[i], baseline ? baseline[i] : 1);
  sort_numbers(ratios, cost.count);
  return ratios;
}

static struct ratio_estimate estimate_over(struct doubles cost, const double *baseline) {
  double *ratios = sorted_ratios(cost, baseline);
  struct ratio_estimate estimate = estimate_trimmed(ratios, cost.count);
  free(ratios);
  return estimate;
}

struct ratio_estimate estimate_paired(struct doubles cost, struct doubles baseline) {
  return cost.count == baseline.count ? estimate_over(cost, baseline.items) : no_estimate;
}

struct ratio_estimate estimate_unpaired(struct doubles cost, struct doubles baseline) {
  return estimate_quotient(estimate_over(cost, NULL), estimate_over(baseline, NULL));
}

struct ratio ratio_paired(struct doubles cost, struct doubles baseline) {
  size_t count = cost.count;
  if (count == 0 || count != baseline.count)
    return missing;
  struct ratio_estimate estimate = estimate_paired(cost, baseline);
  if (estimate_exists(estimate))
    return ratio_judged(estimate.value, estimate_interval(estimate, 1));
  double *ratios = sorted_ratios(cost, baseline.items);
  struct ratio ratio = ratio_judged(quantile(ratios, count, 0.5), median_interval(ratios, count));
  free(ratios);
  return ratio;
}

// How many values of Mann and Whitney's U, from 0 up, fit in a tail of 2.5%.
static size_t mann_whitney_rank(size_t n, size_t m) {
  size_t pairs = n * m;
  if (n + m > MOST_SAMPLES_COUNTED_EXACTLY) {
    double deviation = sqrt((double)pairs * (double)(n + m + 1) / 12);
    return (size_t)fmax(0, (double)pairs / 2 - 1.96 * deviation + 0.5);
  }
  // The orderings with each U are the coefficients of the product of (1 - q^(m+i)) / (1 - q^i).
  double *orderings = memory_zeroed(pairs + 1, sizeof *orderings), total = 1;
  orderings[0] = 1;
  for (size_t i = 1; i <= n; i++) {
    for (size_t u = pairs; u >= m + i; u--)
      orderings[u] -= orderings[u - m - i];
    for (size_t u = i; u <= pairs; u++)
      orderings[u] += orderings[u - i];
    total = total * (double)(m + i) / (double)i;
  }
  size_t rank = 0;
  double tail = orderings[0];
  while (tail * 40 <= total)
    tail += orderings[++rank];
  free(orderings);
  return rank;
}

struct ratio ratio_unpaired(struct doubles cost, struct doubles baseline) {
  size_t n = size_min(cost.count, MOST_UNPAIRED_SAMPLES);
  size_t m = size_min(baseline.count, MOST_UNPAIRED_SAMPLES);
  if (n == 0 || m == 0)
    return missing;
  double *ratios = memory_zeroed(n * m, sizeof *ratios);
  for (size_t i = 0; i < n * m; i++)
    ratios[i] = divide(cost.items[i / m], baseline.items[i % m]);
  sort_numbers(ratios, n * m);
  size_t rank = mann_whitney_rank(n, m);
  struct interval interval = {NAN, NAN};
  if (rank > 0)
    interval = (struct interval){ratios[rank - 1], ratios[n * m - rank]};
  struct ratio ratio = ratio_judged(quantile(ratios, n * m, 0.5), interval);
  free(ratios);
  return ratio;
}

static bool share_rounds(const struct result_case *a, const struct result_case *b,
                         struct doubles a_samples, struct doubles b_samples) {
  return a->part.value == b->part.value && a_samples.count == b_samples.count;
}

struct ratio_estimate metric_estimate(const struct result_case *entry,
                                      const struct result_case *baseline, enum phase phase,
                                      struct metric metric) {
  if (isnan(metric_value(entry, phase, metric)) || isnan(metric_value(baseline, phase, metric)))
    return no_estimate;
  struct doubles cost = metric_statistic(entry, phase, metric).samples;
  struct doubles divisor = metric_statistic(baseline, phase, metric).samples;
  return share_rounds(entry, baseline, cost, divisor) ? estimate_paired(cost, divisor)
                                                      : estimate_unpaired(cost, divisor);
}

struct ratio metric_ratio(const struct result_case *entry, const struct result_case *baseline,
                          enum phase phase, struct metric metric, bool are_paired) {
  struct ratio of_values =
      ratio_exact(metric_value(entry, phase, metric), metric_value(baseline, phase, metric));
  if (metric.source == SOURCE_MODEL || of_values.verdict == VERDICT_MISSING)
    return of_values;
  struct doubles cost = metric_statistic(entry, phase, metric).samples;
  struct doubles divisor = metric_statistic(baseline, phase, metric).samples;
  are_paired &= share_rounds(entry, baseline, cost, divisor);
  struct ratio ratio = are_paired ? ratio_paired(cost, divisor) : ratio_unpaired(cost, divisor);
  if (ratio.verdict == VERDICT_MISSING) // the file has medians without their samples
    return ratio_judged(of_values.value, of_values.interval);
  return ratio;
}

const char *const verdict_names[] = {"missing", "too-few-samples", "unclear",
                                     "equal",   "lower",           "higher"};
