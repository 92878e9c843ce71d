#include "harness/judge/compare/parts.h"

// A ratio is as doubtful as any of the counts behind it.
static void add_caveats(struct phase_ratio *ratio, const struct result_case *entry) {
  struct statistic count = metric_statistic(entry, ratio->phase, ratio->metric);
  ratio->stand_in = count.stand_in ?: ratio->stand_in;
  ratio->suspect = count.suspect ?: ratio->suspect;
}

static struct phase_ratio with_values(const struct result_case *entry,
                                      const struct result_case *baseline, enum phase phase,
                                      struct metric metric) {
  struct phase_ratio ratio = {
      .phase = phase,
      .metric = metric,
      .value = known(metric_value(entry, phase, metric)),
      .baseline_value = known(metric_value(baseline, phase, metric)),
  };
  add_caveats(&ratio, baseline);
  add_caveats(&ratio, entry);
  return ratio;
}

struct phase_ratio ratio_between_results(const struct result_case *entry,
                                         const struct result_case *old_case, enum phase phase,
                                         struct metric metric) {
  struct phase_ratio ratio = with_values(entry, old_case, phase, metric);
  ratio.ratio = metric_ratio(entry, old_case, phase, metric, false);
  return ratio;
}

// A control's collection is no result, and one that frees nothing only reads the clock.
static bool collection_is_left_out(const struct result_case *entry, struct metric metric) {
  return case_declares(entry, DECLARES_LAYOUT_CONTROL) ||
         (case_declares(entry, DECLARES_KEEPS_GARBAGE) && metric.kind == METRIC_TIME);
}

struct phase_ratio ratio_within_group(const struct contest *contest,
                                      const struct result_case *entry,
                                      const struct result_case *baseline) {
  if (phase_is_collection(contest->phase) && (collection_is_left_out(entry, contest->metric) ||
                                              collection_is_left_out(baseline, contest->metric)))
    return (struct phase_ratio){contest->phase,
                                contest->metric,
                                .ratio = ratio_exact(NAN, NAN),
                                .value = unknown_number,
                                .baseline_value = unknown_number,
                                .is_left_out = true};
  struct phase_ratio ratio = with_values(entry, baseline, contest->phase, contest->metric);
  ratio.ratio = contest_ratio(contest, entry, baseline);
  ratio.estimate = contest_estimate(contest, entry, baseline);
  ratio.comparisons = contest_comparisons(contest, entry, baseline);
  return ratio;
}

// Its verdict is VERDICT_MISSING if the case was not compared in this phase.
static struct phase_ratio ratio_in_phase(const struct compared_case *compared, enum phase phase) {
  FOR_EACH (ratio, compared->ratios)
    if (ratio.phase == phase)
      return ratio;
  return (struct phase_ratio){phase, .ratio = ratio_exact(NAN, NAN)};
}

// The workloads ran at different times, so their estimates are independent.
static struct ratio mean_of_samples(struct phase_ratios ratios, double mean, size_t comparisons) {
  if (ratios.count == 1)
    return ratios.items[0].ratio;
  struct ratio_estimate *estimates = pool_take(ratios.count, sizeof *estimates);
  bool are_all_equal = ratios.count > 0, has_too_few = false;
  for (size_t i = 0; i < ratios.count; i++) {
    estimates[i] = ratios.items[i].estimate;
    are_all_equal &= ratios.items[i].ratio.verdict == VERDICT_EQUAL;
    has_too_few |= isnan(ratios.items[i].ratio.interval.low);
  }
  struct interval interval = estimate_interval(estimate_mean(estimates, ratios.count), comparisons);
  if (isnan(interval.low) && !has_too_few) // some counts were 0, which has no logarithm
    interval = (struct interval){0, INFINITY};
  struct ratio ratio = ratio_judged(mean, interval);
  if (are_all_equal)
    ratio.verdict = VERDICT_EQUAL;
  return ratio;
}

struct phase_ratio geometric_mean_of(struct compared_cases workloads, enum phase phase,
                                     struct metric metric) {
  struct phase_ratio result = {phase, metric};
  struct phase_ratios counted = {0};
  double log_sum = 0;
  for (size_t i = 0; i < workloads.count; i++) {
    add_caveats(&result, workloads.items[i].entry);
    struct phase_ratio workload = ratio_in_phase(&workloads.items[i], phase);
    result.is_left_out |= workload.is_left_out;
    if (workload.ratio.value > 0 && isfinite(workload.ratio.value)) {
      LIST_ADD(&counted, workload);
      result.comparisons = size_max(result.comparisons, workload.comparisons);
      log_sum += log(workload.ratio.value);
    }
  }
  double mean = counted.count ? exp(log_sum / (double)counted.count) : NAN;
  result.ratio = metric.source == SOURCE_MODEL ? ratio_exact(mean, 1)
                                               : mean_of_samples(counted, mean, result.comparisons);
  result.workloads = known_count(counted.count);
  return result;
}
