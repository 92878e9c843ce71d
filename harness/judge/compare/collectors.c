// Within one result: each collector against a baseline, paired round by round.
#include "harness/judge/compare/parts.h"

struct comparer {
  const struct result *result;
  struct comparison *comparison;
  struct phase_choice phases;
  struct metric metric;
};

// Finds a collector as it was typed, or else in another spelling, or else by its name alone if it
// was run with only one set of options.
static const char *find_collector(const struct catalogue *catalogue, struct cases cases,
                                  const char *wanted) {
  const char *alike = NULL, *found = NULL;
  bool is_ambiguous = false;
  FOR_EACH (entry, cases) {
    const char *name = entry->spec.collector;
    if (name_equals(name, wanted))
      return name;
    if (!alike && spec_has_collector_like(catalogue, &entry->spec, wanted))
      alike = name;
    if (name_equals(entry->spec.collector_name, wanted)) {
      is_ambiguous |= found && !name_equals(found, name);
      found = name;
    }
  }
  return alike || is_ambiguous ? alike : found;
}

// The better a case suits as the baseline, the higher.
static int merit(const struct result_case *entry) {
  if (case_declares(entry, DECLARES_BASELINE))
    return 2 + !case_is_parallel(entry);
  return case_collects(entry) && case_is_ok(entry);
}

const struct result_case *usual_baseline(struct cases cases) {
  const struct result_case *best = cases.items[0];
  for (size_t i = 1; i < cases.count; i++)
    if (merit(cases.items[i]) > merit(best))
      best = cases.items[i];
  return best;
}

static bool choose_baseline(struct cases cases, const struct comparison_request *request,
                            const char **baseline, struct error *error) {
  struct texts names = cases_collectors(cases);
  if (names.count < 2)
    return FAIL(error, "the result has fewer than two collectors; run more with -c, or give a "
                       "second result to compare with");
  *baseline = request->baseline ? find_collector(request->catalogue, cases, request->baseline)
                                : usual_baseline(cases)->spec.collector;
  return *baseline || parse_listed_name(request->baseline, names, "baseline", &(size_t){0}, error);
}

// Why the two cannot be compared, or NULL.
static const char *obstacle(const struct comparer *comparer, const struct result_case *entry,
                            const struct result_case *baseline) {
  if (!case_is_ok(entry))
    return pool_format("%s: %s", case_status_names[entry->status], text_or_empty(entry->reason));
  if (!baseline)
    return "the baseline did not run this workload";
  if (!case_is_ok(baseline))
    return pool_format("the baseline's status is %s", case_status_names[baseline->status]);
  if (phases_to_compare(entry, comparer->phases).count == 0 ||
      phases_to_compare(baseline, comparer->phases).count == 0)
    return pool_format("it or the baseline has no phase %s", phase_names[comparer->phases.phase]);
  return NULL;
}

struct group_contests {
  struct contest of_phase[PHASE_COUNT];
  struct payback_contests payback[WHOLE_PROGRAM]; // for each of a graph's sets of phases
};

static void compare_case(const struct comparer *comparer, const struct group_contests *contests,
                         const struct result_case *entry, const struct result_case *baseline) {
  const char *reason = obstacle(comparer, entry, baseline);
  if (reason) {
    LIST_ADD(&comparer->comparison->not_compared, (struct case_with_reason){entry, reason});
    return;
  }
  struct compared_case compared = {entry, baseline};
  struct phase_list phases = phases_to_compare(entry, comparer->phases);
  for (size_t i = 0; i < phases.count; i++)
    LIST_ADD(&compared.ratios,
             ratio_within_group(&contests->of_phase[phases.items[i]], entry, baseline));
  bool has_payback = !comparer->phases.is_given && comparer->metric.kind == METRIC_TIME;
  for (size_t set = 0; has_payback && set < COUNT_OF(contests->payback); set++)
    compared.break_even[set] = break_even_of(&contests->payback[set], entry, baseline);
  struct cases pair = {PRESENT, (const struct result_case *[]){entry, baseline}, 2};
  compared.caveats = caveats_of(pair, phases, contests->of_phase->nobody_collected);
  LIST_ADD(&comparer->comparison->compared, compared);
}

static const struct group_contests *contests_of(struct cases group, struct metric metric) {
  struct group_contests *contests = pool_take(1, sizeof *contests);
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    contests->of_phase[phase] = contest_create(group, phase, metric);
  for (size_t set = 0; set < COUNT_OF(contests->payback); set++)
    contests->payback[set] = payback_contests_of(group, &phase_sets[set]);
  return contests;
}

static void compare_group(const struct comparer *comparer, const struct group_contests *contests) {
  struct cases group = contests->of_phase->group;
  const struct result_case *baseline =
      LIST_FIND(entry, group, name_equals(entry->spec.collector, comparer->comparison->baseline));
  FOR_EACH (entry, group)
    if (entry != baseline)
      compare_case(comparer, contests, entry, baseline);
  struct phase_list phases = phases_to_compare(group_example(group), comparer->phases);
  for (size_t i = 0; i < phases.count && comparer->metric.kind == METRIC_TIME; i++) {
    struct gap gap = widest_gap(comparer->result, &contests->of_phase[phases.items[i]]);
    if (!isnan(gap.estimated))
      ADD_UNDER_KEY(&comparer->comparison->gaps, group_key(&gap.slow->spec), gap);
  }
}

struct comparisons compare_times_in_group(const struct result *result, struct cases group,
                                          struct cases baselines) {
  const struct group_contests *contests = contests_of(group, time_metric);
  struct comparisons comparisons = {0};
  FOR_EACH (baseline, baselines) {
    struct comparison comparison = {.baseline = baseline->spec.collector};
    compare_group(&(struct comparer){result, &comparison, .metric = time_metric}, contests);
    LIST_ADD(&comparisons, comparison);
  }
  return comparisons;
}

// The cases have one collector, and one kind of workload.
static struct collector_mean mean_over(const struct comparer *comparer,
                                       struct compared_cases workloads) {
  const struct result_case *entry =
      LIST_FIND(compared, workloads, case_is_aged(compared.entry)).entry
          ?: workloads.items[0].entry;
  struct collector_mean mean = {entry->spec.collector, entry->spec.kind};
  FOR_EACH (phase, phases_to_compare(entry, comparer->phases))
    LIST_ADD(&mean.ratios, geometric_mean_of(workloads, phase, comparer->metric));
  return mean;
}

bool compare_collectors(const struct result *result, const struct comparison_request *request,
                        struct comparison *comparison, struct error *error) {
  *comparison = (struct comparison){0};
  struct comparer comparer = {result, comparison, .metric = time_metric};
  if (!choose_baseline(result->cases, request, &comparison->baseline, error) ||
      !phase_choose(request->phase, &comparer.phases, error))
    return false;
  if (request->metric &&
      !metric_choose(request->metric, result->cases, SOURCE_HARDWARE, &comparer.metric, error))
    return false;
  FOR_EACH (group, cases_grouped(result->cases))
    compare_group(&comparer, contests_of(group, comparer.metric));
  struct compared_by_key by_collector = {0};
  FOR_EACH (compared, comparison->compared) {
    const struct case_spec *spec = &compared.entry->spec;
    ADD_UNDER_KEY(&by_collector, name_as_key(pool_format("%d %s", spec->kind, spec->collector)),
                  compared);
  }
  FOR_EACH (workloads, by_collector)
    LIST_ADD(&comparison->means, mean_over(&comparer, workloads));
  return true;
}
