#include "harness/result/compare/ratios.h"

// A ratio is as doubtful as any of the counts behind it.
static void add_caveats(struct phase_ratio *ratio, const struct result_case *entry) {
  struct statistic count = metric_statistic(entry, ratio->phase, ratio->metric);
  ratio->stand_in = count.stand_in ?: ratio->stand_in;
  ratio->suspect = count.suspect ?: ratio->suspect;
}

struct phase_ratio phase_ratio_of(const struct result_case *entry,
                                  const struct result_case *baseline, enum phase phase,
                                  struct metric metric, bool are_paired) {
  struct phase_ratio ratio = {
      .phase = phase,
      .metric = metric,
      .ratio = metric_ratio(entry, baseline, phase, metric, are_paired),
      .value = known(metric_value(entry, phase, metric)),
      .baseline_value = known(metric_value(baseline, phase, metric)),
  };
  add_caveats(&ratio, baseline);
  add_caveats(&ratio, entry);
  return ratio;
}

// All that is paid once for a layout: the collection, and marking what is hot.
static double layout_cost_ns(const struct result_case *entry) {
  return metric_value(entry, PHASE_COLLECT, time_metric) +
         fmax(0, metric_value(entry, PHASE_MARK_HOT, time_metric));
}

struct break_even break_even_of(const struct result_case *entry,
                                const struct result_case *baseline) {
  double extra_ns = layout_cost_ns(entry) - layout_cost_ns(baseline);
  double saved_ns = metric_value(baseline, PHASE_TRAVERSE_AFTER, time_metric) -
                    metric_value(entry, PHASE_TRAVERSE_AFTER, time_metric);
  enum verdict traversal =
      metric_ratio(entry, baseline, PHASE_TRAVERSE_AFTER, time_metric, true).verdict;
  bool traverses_faster = traversal == VERDICT_LOWER && saved_ns > 0;
  bool traverses_slower = traversal == VERDICT_HIGHER && saved_ns < 0;
  if (traverses_faster && extra_ns > 0)
    return (struct break_even){BREAK_EVEN_AFTER, known(extra_ns / saved_ns)};
  if (traverses_faster && extra_ns <= 0)
    return (struct break_even){BREAK_EVEN_AT_ONCE, known(0)};
  if (traverses_slower && extra_ns < 0)
    return (struct break_even){BREAK_EVEN_UNTIL, known(extra_ns / saved_ns)};
  if (traverses_slower && extra_ns >= 0)
    return (struct break_even){BREAK_EVEN_NEVER, unknown_number};
  return (struct break_even){BREAK_EVEN_UNCLEAR, unknown_number};
}

const char *break_even_name(enum break_even_outcome outcome) {
  static const char *const names[] = {"", "unclear", "at-once", "after", "until", "never"};
  return names[outcome];
}

// The sign test's interval, over the geometric mean of each round that all the workloads have.
static struct interval interval_of_mean(struct compared_cases workloads, enum phase phase,
                                        struct metric metric) {
  if (workloads.count == 0)
    return (struct interval){NAN, NAN};
  size_t rounds = metric_statistic(workloads.items[0].entry, phase, metric).samples.count;
  double *means = pool_take(rounds, sizeof *means); // sums of logarithms at first
  for (size_t w = 0; w < workloads.count; w++) {
    struct doubles cost = metric_statistic(workloads.items[w].entry, phase, metric).samples;
    struct doubles baseline = metric_statistic(workloads.items[w].baseline, phase, metric).samples;
    rounds = size_min(rounds, size_min(cost.count, baseline.count));
    for (size_t i = 0; i < rounds; i++) {
      double ratio = ratio_exact(cost.items[i], baseline.items[i]).value;
      means[i] += log(fmin(fmax(ratio, 1e-100), 1e100)); // a sample may be 0
    }
  }
  for (size_t i = 0; i < rounds; i++)
    means[i] = exp(means[i] / (double)workloads.count);
  sort_numbers(means, rounds);
  return median_interval(means, rounds);
}

struct phase_ratio geometric_mean_of(struct compared_cases workloads, enum phase phase,
                                     struct metric metric) {
  struct phase_ratio result = {phase, metric};
  struct compared_cases counted = {0};
  double log_sum = 0;
  for (size_t i = 0; i < workloads.count; i++) {
    const struct compared_case *workload = &workloads.items[i];
    add_caveats(&result, workload->entry);
    double ratio = metric_ratio(workload->entry, workload->baseline, phase, metric, true).value;
    if (ratio > 0 && isfinite(ratio)) {
      LIST_ADD(&counted, *workload);
      log_sum += log(ratio);
    }
  }
  double mean = counted.count ? exp(log_sum / (double)counted.count) : NAN;
  struct interval interval = interval_of_mean(counted, phase, metric);
  if (!isnan(interval.low)) // the mean of the medians may lie outside it, so widen it
    interval = (struct interval){fmin(interval.low, mean), fmax(interval.high, mean)};
  result.ratio =
      metric.source == SOURCE_MODEL ? ratio_exact(mean, 1) : ratio_judged(mean, interval);
  result.workloads = known_count(counted.count);
  return result;
}
