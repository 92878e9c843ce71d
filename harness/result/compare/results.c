// Between two results: each case against its older self. The gate passes only if all that the old
// result measured was measured again, and none of it rose past the limit.
#include "base/units.h"
#include "harness/result/compare/parts.h"
#include "harness/result/identity.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>

struct comparer {
  const json_t *old_result, *new_result;
  const char *phase;
  double limit_share;
  struct metric metrics[1 + MISS_METRICS];
  size_t metric_count, first_gated_metric;
  size_t gated_figures;
  json_t *comparisons, *not_compared, *warnings, *failures;
};

static bool choose_metrics(struct comparer *comparer, const char *wanted, struct error *error) {
  const json_t *old_cases = value_at(comparer->old_result, "cases");
  const json_t *new_cases = value_at(comparer->new_result, "cases");
  struct metric *metrics = comparer->metrics;
  comparer->metric_count = 1;
  if (wanted) {
    struct metric in_new;
    if (!metric_choose(wanted, new_cases, SOURCE_MODEL, &in_new, error))
      return FAIL_IN(error, "in the second result");
    if (!metric_choose(wanted, old_cases, in_new.source, metrics, error))
      return FAIL_IN(error, "in the first result");
    return metric_is_in(new_cases, *metrics) ||
           FAIL(
               error,
               "--metric %s: the first result has %s counts and the second %s counts, which cannot "
               "be compared; run both with the same --counters",
               wanted, source_name(metrics->source), source_name(in_new.source));
  }
  metrics[0] = time_metric;
  comparer->first_gated_metric = 1;
  for (size_t i = 0; i < MISS_METRICS; i++) {
    struct metric metric = {SOURCE_MODEL, standard_metric_names[i]};
    if (metric_is_in(old_cases, metric))
      metrics[comparer->metric_count++] = metric;
  }
  return true;
}

static void gate_figure(struct comparer *comparer, const json_t *old_case, const json_t *new_case,
                        const char *phase, struct metric metric) {
  double old_value = metric_value(old_case, phase, metric);
  if (isnan(old_value) || isnan(comparer->limit_share))
    return;
  struct ratio ratio = metric_ratio(new_case, old_case, phase, metric, false);
  char *figure = text_format("%s %s (%s)", phase, metric.name, source_name(metric.source));
  bool is_above = ratio.value > (1 + comparer->limit_share) * (1 + 1e-12);
  comparer->gated_figures += ratio.verdict != VERDICT_MISSING;
  if (ratio.verdict == VERDICT_MISSING) {
    append_case_with_reason(comparer->failures, new_case,
                            text_format("%s is no longer measured", figure));
  } else if (is_above && ratio.verdict == VERDICT_UNCLEAR) {
    char *label = case_label(new_case);
    json_array_append_new(
        comparer->warnings,
        json_sprintf("%s: %s is above the limit, but within the noise", label, figure));
    free(label);
  } else if (is_above) {
    append_case_with_reason(comparer->failures, new_case,
                            text_format("%s rose from %s to %s", figure,
                                        format_whole(old_value).text,
                                        format_whole(metric_value(new_case, phase, metric)).text));
  }
  free(figure);
}

static void compare_case(struct comparer *comparer, const json_t *old_case,
                         const json_t *new_case) {
  const json_t *old_context = case_context(comparer->old_result, old_case);
  const json_t *new_context = case_context(comparer->new_result, new_case);
  warn_of_differences(comparer->warnings, old_context, old_case, new_context, new_case);
  json_t *ratios = json_array();
  const char *phase;
  for (size_t p = 0; (phase = phase_to_compare(old_case, comparer->phase, p)); p++)
    for (size_t m = 0; m < comparer->metric_count; m++) {
      struct metric metric = comparer->metrics[m];
      json_array_append_new(ratios, case_ratio_json(new_case, old_case, phase, metric, false));
      if (m >= comparer->first_gated_metric)
        gate_figure(comparer, old_case, new_case, phase, metric);
    }
  if (json_array_size(ratios) > 0) {
    json_t *item = identity_json(new_case);
    json_object_set(item, "ratios", ratios);
    json_array_append_new(comparer->comparisons, item);
  }
  json_decref(ratios);
}

static void set_aside(struct comparer *comparer, const json_t *entry, bool fails_gate,
                      char *reason) {
  if (fails_gate)
    append_case_with_reason(comparer->failures, entry, text_format("%s", reason));
  append_case_with_reason(comparer->not_compared, entry, reason);
}

static void match_cases(struct comparer *comparer) {
  const json_t *old_cases = value_at(comparer->old_result, "cases");
  const json_t *new_cases = value_at(comparer->new_result, "cases");
  size_t *matches = cases_match(old_cases, new_cases);
  bool *is_matched = memory_zeroed(json_array_size(new_cases), sizeof *is_matched);
  for (size_t i = 0; i < json_array_size(old_cases); i++) {
    const json_t *old_case = json_array_get(old_cases, i);
    const json_t *new_case = json_array_get(new_cases, matches[i]);
    if (new_case)
      is_matched[matches[i]] = true;
    if (!new_case)
      set_aside(comparer, old_case, case_is_ok(old_case),
                text_format("unmatched: only in the first result"));
    else if (case_is_ok(old_case) && case_is_ok(new_case))
      compare_case(comparer, old_case, new_case);
    else
      set_aside(comparer, new_case,
                case_is_ok(old_case) || (case_has_failed(new_case) && !case_has_failed(old_case)),
                text_format("was %s, is %s%s%s", text_at(old_case, "status"),
                            text_at(new_case, "status"), case_is_ok(new_case) ? "" : ": ",
                            text_at(new_case, "reason")));
  }
  for (size_t i = 0; i < json_array_size(new_cases); i++) {
    const json_t *new_case = json_array_get(new_cases, i);
    if (!is_matched[i])
      set_aside(
          comparer, new_case, case_has_failed(new_case),
          text_format("unmatched: only in the second result (%s)", text_at(new_case, "status")));
  }
  free(is_matched);
  free(matches);
}

// Why the gate can say nothing about the collectors, or NULL.
static const char *gate_obstacle(const struct comparer *comparer) {
  bool gates_model = comparer->metrics[comparer->metric_count - 1].source == SOURCE_MODEL;
  if (json_array_size(comparer->comparisons) == 0)
    return "nothing could be compared: no case is ok in both results";
  if (comparer->gated_figures == 0)
    return comparer->first_gated_metric > 0
               ? "nothing could be compared: the results share no model counts; run both with "
                 "--counters model, or choose a --metric"
               : "nothing could be compared: no case has the metric in both results";
  if (gates_model && !same_cache_geometry(value_at(comparer->old_result, "context"),
                                          value_at(comparer->new_result, "context")))
    return "the model's counts are for different caches; run both with the same --cache";
  return NULL;
}

static json_t *gate_json(const struct comparer *comparer) {
  if (isnan(comparer->limit_share))
    return json_null();
  const char *obstacle = gate_obstacle(comparer);
  return json_pack(
      "{sb so sI ss? sO}", "passed", !obstacle && json_array_size(comparer->failures) == 0,
      "limit_share", number_json(comparer->limit_share), "figures",
      (json_int_t)comparer->gated_figures, "reason", obstacle, "failures", comparer->failures);
}

json_t *compare_results(const json_t *old_result, const json_t *new_result,
                        const struct comparison_request *request, struct error *error) {
  struct comparer comparer = {old_result, new_result, request->phase, request->limit_share};
  if (!phase_choose(&comparer.phase, error) || !choose_metrics(&comparer, request->metric, error))
    return NULL;
  comparer.comparisons = json_array();
  comparer.not_compared = json_array();
  comparer.warnings = json_array();
  comparer.failures = json_array();
  match_cases(&comparer);
  json_t *gate = gate_json(&comparer);
  json_decref(comparer.failures);
  return json_pack("{ss si so so so so}", "format", "gclab-comparison", "version", 1, "comparisons",
                   comparer.comparisons, "not_compared", comparer.not_compared, "warnings",
                   comparer.warnings, "gate", gate);
}
