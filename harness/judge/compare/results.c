// Between two results: each case against its older self. The gate passes only if all that the old
// result measured was measured again, and none of it rose past the limit.
#include "harness/judge/compare/parts.h"
#include "harness/result/differences.h"

struct comparer {
  const struct result *old_result, *new_result;
  const struct comparison_request *request;
  struct comparison *comparison;
  struct phase_choice phases;
  struct metric metrics[2 + MISS_METRICS];
  size_t metric_count;
};

static bool has_gate(const struct comparer *comparer) {
  return !isnan(comparer->request->limit_share);
}

// These are the time, and each of the model's miss counts that the old result has. The gate needs
// the estimate too, since a collector that loses its prefetch has the same misses as before.
static void choose_default_metrics(struct comparer *comparer) {
  comparer->metrics[comparer->metric_count++] = time_metric;
  for (enum metric_kind kind = METRIC_L1_MISSES; kind <= METRIC_TLB_MISSES; kind++) {
    struct metric metric = {SOURCE_MODEL, kind};
    if (metric_is_in(comparer->old_result->cases, metric))
      comparer->metrics[comparer->metric_count++] = metric;
  }
  if (has_gate(comparer) && metric_is_in(comparer->old_result->cases, estimate_metric))
    comparer->metrics[comparer->metric_count++] = estimate_metric;
}

static bool choose_named_metric(struct comparer *comparer, const char *name, struct error *error) {
  struct metric in_old, in_new;
  if (!metric_choose(name, comparer->new_result->cases, SOURCE_MODEL, &in_new, error))
    return FAIL_IN(error, "in the second result");
  if (!metric_choose(name, comparer->old_result->cases, in_new.source, &in_old, error))
    return FAIL_IN(error, "in the first result");
  if (!metric_is_in(comparer->new_result->cases, in_old))
    return FAIL(error,
                "--metric %s: the first result has %s counts and the second %s counts, which "
                "cannot be compared; run both with the same --counters",
                name, source_names[in_old.source], source_names[in_new.source]);
  comparer->metrics[comparer->metric_count++] = in_old;
  return true;
}

// Times drift between runs, so the gate checks them only if the user asks for that.
static bool is_gated(const struct comparer *comparer, struct metric metric) {
  return has_gate(comparer) && (comparer->request->metric || metric.source == SOURCE_MODEL);
}

static void fail_gate(struct comparison *comparison, const struct result_case *entry,
                      const char *reason) {
  LIST_ADD(&comparison->gate.failures, (struct case_with_reason){entry, reason});
}

static void gate_figure(struct comparison *comparison, const struct result_case *new_case,
                        const struct phase_ratio *change) {
  if (!IS_PRESENT(change->baseline_value))
    return;
  const char *figure =
      pool_format("%s %s (%s)", phase_names[change->phase], metric_name(change->metric),
                  source_names[change->metric.source]);
  if (change->ratio.verdict == VERDICT_MISSING) {
    fail_gate(comparison, new_case, pool_format("%s is no longer measured", figure));
    return;
  }
  comparison->gate.figures++;
  const double rounding = 1e-12; // so that a rise of exactly the limit passes
  bool is_above = change->ratio.value > (1 + comparison->gate.limit_share) * (1 + rounding);
  if (is_above && change->ratio.verdict == VERDICT_UNCLEAR)
    LIST_ADD(&comparison->warnings, pool_format("%s: %s is above the limit, but within the noise",
                                                case_label(&new_case->spec), figure));
  else if (is_above)
    fail_gate(comparison, new_case,
              pool_format("%s rose from %s to %s", figure,
                          format_whole(value_of(change->baseline_value)),
                          format_whole(value_of(change->value))));
}

// Why the model's estimates would differ between two runs of the same code with the same caches,
// and how to repeat the old run's. NULL if they would not.
static const char *why_estimates_differ(const struct context *was, const struct context *is) {
  if (!IS_PRESENT(was->core_model) && IS_PRESENT(is->core_model))
    return "the first result has no estimates, or does not record the core; measure it again";
  struct differences differences = context_differences(was, is, TO_COMPARE_ESTIMATES);
  if (differences.count == 0)
    return NULL;
  if (value_of(was->core_model.version) != value_of(is->core_model.version))
    return pool_format("the estimates are from versions %g and %g of the model; measure both "
                       "results with one gclab",
                       value_of(was->core_model.version), value_of(is->core_model.version));
  if (cores_are_equal(&was->core_model, &is->core_model))
    return pool_format("the estimates are for different page sizes; to repeat the first result's, "
                       "run with --huge-pages %s",
                       was->settings.huge_pages.value ? "on" : "off");
  const char *caches = was->cache_model.name;
  bool is_named = caches && !texts_are_equal(caches, "custom");
  return pool_format("the estimates are for different cores; to repeat the first result's, %s%s,%s",
                     is_named ? "run with --cache " : "follow the caches in --cache with ",
                     is_named ? caches : "", core_as_parts(&was->core_model, NULL));
}

// The default gate does without estimates that cannot be compared, and says so.
static bool skips_estimates(const struct comparer *comparer, const struct context *was,
                            const struct context *is) {
  if (comparer->request->metric || !has_gate(comparer) || !was->counters.model.value ||
      !IS_PRESENT(is->core_model))
    return false;
  const char *reason = why_estimates_differ(was, is);
  if (reason)
    texts_add_format(&comparer->comparison->warnings,
                     "the gate checks the misses but not estimated_cycles: %s", reason);
  return reason;
}

static void warn_of(struct comparison *comparison, struct differences differences) {
  FOR_EACH_POINTER (change, differences)
    texts_add_format(&comparison->warnings, "the %s differs: %s was %s and is %s", change->topic,
                     change->name, change->was, change->is);
}

static void compare_case(const struct comparer *comparer, const struct result_case *old_case,
                         const struct result_case *new_case) {
  struct comparison *comparison = comparer->comparison;
  const struct context *was = case_context(comparer->old_result, old_case);
  const struct context *is = case_context(comparer->new_result, new_case);
  warn_of(comparison, context_differences(was, is, TO_COMPARE));
  warn_of(comparison, case_differences(comparer->request->catalogue, old_case, new_case));
  struct compared_case compared = {new_case, old_case};

  bool leaves_estimates_out = skips_estimates(comparer, was, is);
  FOR_EACH (phase, phases_to_compare(old_case, comparer->phases))
    for (size_t m = 0; m < comparer->metric_count; m++) {
      struct phase_ratio change =
          ratio_between_results(new_case, old_case, phase, comparer->metrics[m]);
      if (leaves_estimates_out && metric_is_estimate(change.metric))
        change = (struct phase_ratio){change.phase, change.metric, .ratio = ratio_exact(NAN, NAN)};
      LIST_ADD(&compared.ratios, change);
      if (is_gated(comparer, change.metric))
        gate_figure(comparison, new_case, &change);
    }
  if (compared.ratios.count > 0)
    LIST_ADD(&comparison->compared, compared);
}

static void set_aside(const struct comparer *comparer, const struct result_case *entry,
                      bool fails_gate, const char *reason) {
  LIST_ADD(&comparer->comparison->not_compared, (struct case_with_reason){entry, reason});
  if (fails_gate && has_gate(comparer))
    fail_gate(comparer->comparison, entry, reason);
}

static void compare_if_ok(const struct comparer *comparer, const struct result_case *old_case,
                          const struct result_case *new_case) {
  if (case_is_ok(old_case) && case_is_ok(new_case)) {
    compare_case(comparer, old_case, new_case);
    return;
  }
  bool newly_fails = case_has_failed(new_case) && !case_has_failed(old_case);
  set_aside(comparer, new_case, case_is_ok(old_case) || newly_fails,
            pool_format("was %s, is %s%s%s", case_status_names[old_case->status],
                        case_status_names[new_case->status], case_is_ok(new_case) ? "" : ": ",
                        text_or_empty(new_case->reason)));
}

static void match_cases(const struct comparer *comparer) {
  struct cases old_cases = comparer->old_result->cases, new_cases = comparer->new_result->cases;
  const size_t *matches = cases_match(comparer->request->catalogue, old_cases, new_cases);
  bool *is_matched = pool_take(new_cases.count, sizeof *is_matched);
  for (size_t i = 0; i < old_cases.count; i++) {
    const struct result_case *old_case = old_cases.items[i];
    if (matches[i] == NOT_FOUND) {
      set_aside(comparer, old_case, case_is_ok(old_case), "unmatched: only in the first result");
    } else {
      is_matched[matches[i]] = true;
      compare_if_ok(comparer, old_case, new_cases.items[matches[i]]);
    }
  }
  for (size_t i = 0; i < new_cases.count; i++) {
    const struct result_case *new_case = new_cases.items[i];
    if (!is_matched[i])
      set_aside(comparer, new_case, case_has_failed(new_case),
                pool_format("unmatched: only in the second result (%s)",
                            case_status_names[new_case->status]));
  }
}

// The parts of a merged result may have different cores, so each pair of cases is looked at.
static const char *estimate_obstacle(const struct comparer *comparer) {
  const struct compared_cases *compared = &comparer->comparison->compared;
  const char *reason = NULL;
  for (size_t i = 0; i < compared->count && !reason; i++)
    reason = why_estimates_differ(case_context(comparer->old_result, compared->items[i].baseline),
                                  case_context(comparer->new_result, compared->items[i].entry));
  return reason;
}

// Why the gate can say nothing about the collectors, or NULL.
static const char *gate_obstacle(const struct comparer *comparer) {
  if (comparer->comparison->compared.count == 0)
    return "nothing could be compared: no case is ok in both results";
  if (comparer->comparison->gate.figures == 0)
    return comparer->request->metric
               ? "nothing could be compared: no case has the metric in both results"
               : "nothing could be compared: the results share no model counts; run both with "
                 "--counters model, or choose a --metric";
  bool gates_model = comparer->metrics[comparer->metric_count - 1].source == SOURCE_MODEL;
  struct differences of_caches = context_differences(
      &comparer->old_result->context, &comparer->new_result->context, TO_COMPARE_MISSES);
  if (gates_model && of_caches.count > 0)
    return "the model's counts are for different caches; run both with the same --cache";
  return metric_is_estimate(comparer->metrics[0]) ? estimate_obstacle(comparer) : NULL;
}

bool compare_results(const struct result *old_result, const struct result *new_result,
                     const struct comparison_request *request, struct comparison *comparison,
                     struct error *error) {
  *comparison = (struct comparison){.gate.limit_share = request->limit_share};
  struct comparer comparer = {old_result, new_result, request, comparison};
  if (!phase_choose(request->phase, &comparer.phases, error))
    return false;
  if (!request->metric)
    choose_default_metrics(&comparer);
  else if (!choose_named_metric(&comparer, request->metric, error))
    return false;
  match_cases(&comparer);
  if (has_gate(&comparer)) {
    struct gate *gate = &comparison->gate;
    gate->reason = gate_obstacle(&comparer);
    gate->outcome = gate->reason || gate->failures.count > 0 ? GATE_FAILED : GATE_PASSED;
  }
  return true;
}
