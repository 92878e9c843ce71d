// Ratios, their geometric mean and the break-even, as JSON.
#include "harness/result/compare/parts.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>

json_t *identity_json(const json_t *entry) {
  return json_pack("{sO? sO? sO? sO?}", "collector", value_at(entry, "collector"), "workload",
                   value_at(entry, "workload"), "size", value_at(entry, "size"), "heap_setting",
                   value_at(entry, "heap_setting"));
}

void append_case_with_reason(json_t *list, const json_t *entry, char *reason) {
  json_t *item = identity_json(entry);
  json_object_set_new(item, "reason", json_string(reason));
  json_array_append_new(list, item);
  free(reason);
}

static json_t *ratio_json(const char *phase, struct metric metric, struct ratio ratio) {
  return json_pack("{ss ss ss so so ss}", "phase", phase, "metric", metric.name, "source",
                   source_name(metric.source), "ratio", number_json(ratio.value), "ci95",
                   interval_json(ratio.interval), "verdict", verdict_name(ratio.verdict));
}

// A ratio is as doubtful as either of its counts.
static void add_caveat(json_t *item, const json_t *entry, const char *phase, struct metric metric) {
  const json_t *figure = metric_json(entry, phase, metric);
  static const char *const keys[] = {"stand_in", "suspect"};
  for (size_t i = 0; i < COUNT_OF(keys); i++)
    if (value_at(figure, keys[i]))
      json_object_set(item, keys[i], value_at(figure, keys[i]));
}

json_t *case_ratio_json(const json_t *entry, const json_t *baseline, const char *phase,
                        struct metric metric, bool are_paired) {
  json_t *item =
      ratio_json(phase, metric, metric_ratio(entry, baseline, phase, metric, are_paired));
  json_object_set_new(item, "value", number_json(metric_value(entry, phase, metric)));
  json_object_set_new(item, "baseline_value", number_json(metric_value(baseline, phase, metric)));
  add_caveat(item, baseline, phase, metric);
  add_caveat(item, entry, phase, metric);
  return item;
}

// All that is paid once for a layout: the collection, and marking what is hot.
static double layout_cost_ns(const json_t *entry) {
  return metric_value(entry, "collect", time_metric) +
         fmax(0, metric_value(entry, "mark_hot", time_metric));
}

json_t *break_even_json(const json_t *entry, const json_t *baseline) {
  double extra_ns = layout_cost_ns(entry) - layout_cost_ns(baseline);
  double saved_ns = metric_value(baseline, "traverse_after", time_metric) -
                    metric_value(entry, "traverse_after", time_metric);
  enum verdict traversal =
      metric_ratio(entry, baseline, "traverse_after", time_metric, true).verdict;
  const char *outcome = "unclear";
  double traversals = NAN;
  if (traversal == VERDICT_LOWER && saved_ns > 0 && !isnan(extra_ns)) {
    outcome = extra_ns > 0 ? "after" : "at-once";
    traversals = fmax(0, extra_ns / saved_ns);
  } else if (traversal == VERDICT_HIGHER && saved_ns < 0 && !isnan(extra_ns)) {
    outcome = extra_ns < 0 ? "until" : "never";
    traversals = extra_ns < 0 ? extra_ns / saved_ns : NAN;
  }
  return json_pack("{ss so}", "outcome", outcome, "traversals", number_json(traversals));
}

// Adds each round's log ratio to its sum, and returns how many rounds have one.
static size_t add_rounds(double *log_sums, size_t rounds, const json_t *pair, const char *phase,
                         struct metric metric) {
  struct samples cost = metric_samples(json_array_get(pair, 0), phase, metric);
  struct samples baseline = metric_samples(json_array_get(pair, 1), phase, metric);
  rounds = size_min(rounds, size_min(cost.count, baseline.count));
  for (size_t i = 0; i < rounds; i++) {
    double ratio = ratio_exact(cost.values[i], baseline.values[i]).value;
    log_sums[i] += log(fmin(fmax(ratio, 1e-100), 1e100)); // a sample may be 0
  }
  free(cost.values);
  free(baseline.values);
  return rounds;
}

// The interval is the sign test's, over the geometric mean of each round.
json_t *geometric_mean_json(const json_t *pairs, const char *phase, struct metric metric) {
  size_t rounds = 0, workloads = 0;
  double log_sum = 0, *round_means = NULL;
  for (size_t i = 0; i < json_array_size(pairs); i++) {
    const json_t *pair = json_array_get(pairs, i), *entry = json_array_get(pair, 0);
    double ratio = metric_ratio(entry, json_array_get(pair, 1), phase, metric, true).value;
    if (!(ratio > 0 && isfinite(ratio)))
      continue;
    if (workloads++ == 0) {
      rounds = json_array_size(value_at(metric_json(entry, phase, metric), "samples"));
      round_means = memory_zeroed(rounds, sizeof *round_means);
    }
    log_sum += log(ratio);
    rounds = add_rounds(round_means, rounds, pair, phase, metric);
  }
  for (size_t i = 0; i < rounds; i++)
    round_means[i] = exp(round_means[i] / (double)workloads);
  sort_numbers(round_means, rounds);
  double mean = workloads ? exp(log_sum / (double)workloads) : NAN;
  struct interval interval = median_interval(round_means, rounds);
  free(round_means);
  if (!isnan(interval.low))
    interval = (struct interval){fmin(interval.low, mean), fmax(interval.high, mean)};
  struct ratio ratio =
      metric.source == SOURCE_MODEL ? ratio_exact(mean, 1) : ratio_judged(mean, interval);
  json_t *item = ratio_json(phase, metric, ratio);
  json_object_set_new(item, "workloads", json_integer((json_int_t)workloads));
  for (size_t i = 0; i < json_array_size(pairs); i++)
    add_caveat(item, json_array_get(json_array_get(pairs, i), 0), phase, metric);
  return item;
}
