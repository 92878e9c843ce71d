// Within one result: each collector against a baseline, paired round by round.
#include "base/parse.h"
#include "harness/result/compare/parts.h"
#include "harness/result/identity.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <string.h>

struct comparer {
  const char *baseline, *phase;
  struct metric metric;
  json_t *comparisons, *not_compared;
  json_t *series; // for each collector and kind of workload, its [case, baseline] pairs
};

// The distinct collectors as typed, NULL-terminated. Free the array alone.
static const char **list_collectors(const json_t *cases) {
  const char **names = memory_zeroed(json_array_size(cases) + 1, sizeof *names);
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const char *name = text_at(json_array_get(cases, i), "collector"), **place = names;
    while (*place && !name_equals(*place, name))
      place++;
    *place = *place ? *place : name;
  }
  return names;
}

// As typed, or in another spelling, or by its bare name if only one set of options was run.
static const char *find_collector(const json_t *cases, const char *wanted) {
  const char *alike = NULL, *found = NULL;
  bool is_ambiguous = false;
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    const char *name = text_at(entry, "collector");
    if (name_equals(name, wanted))
      return name;
    if (!alike && case_has_collector_like(entry, wanted))
      alike = name;
    if (case_has_collector(entry, wanted)) {
      is_ambiguous |= found && !name_equals(found, name);
      found = name;
    }
  }
  return alike || is_ambiguous ? alike : found;
}

static const char *choose_baseline(const json_t *cases, const char *wanted, struct error *error) {
  const char *baseline = find_collector(cases, wanted ? wanted : "cheney");
  for (size_t i = 0; i < json_array_size(cases) && !baseline && !wanted; i++)
    if (case_collects(json_array_get(cases, i)) && case_is_ok(json_array_get(cases, i)))
      baseline = text_at(json_array_get(cases, i), "collector");
  const char **names = list_collectors(cases);
  size_t unused;
  if (!names[0] || !names[1]) {
    error_set(error, "the result has fewer than two collectors; run more with -c, or give a second "
                     "result to compare with");
    baseline = NULL;
  } else if (!baseline && !wanted) {
    baseline = names[0];
  } else if (!baseline) {
    parse_name(wanted, names, "baseline", &unused, error);
  }
  free(names);
  return baseline;
}

static const json_t *first_case(const json_t *pairs) {
  return json_array_get(json_array_get(pairs, 0), 0);
}

static void add_to_series(json_t *series, const json_t *entry, const json_t *baseline) {
  json_t *pair = json_pack("[OO]", entry, baseline);
  for (size_t i = 0; i < json_array_size(series); i++) {
    json_t *pairs = json_array_get(series, i);
    if (case_is_program(first_case(pairs)) == case_is_program(entry) &&
        name_equals(text_at(first_case(pairs), "collector"), text_at(entry, "collector"))) {
      json_array_append_new(pairs, pair);
      return;
    }
  }
  json_array_append_new(series, json_pack("[o]", pair));
}

// A new string, or NULL if the two can be compared.
static char *obstacle(const struct comparer *comparer, const json_t *entry,
                      const json_t *baseline) {
  if (!case_is_ok(entry))
    return text_format("%s: %s", text_at(entry, "status"), text_at(entry, "reason"));
  if (!baseline)
    return text_format("the baseline did not run this workload");
  if (!case_is_ok(baseline))
    return text_format("the baseline's status is %s", text_at(baseline, "status"));
  if (!phase_to_compare(entry, comparer->phase, 0) ||
      !phase_to_compare(baseline, comparer->phase, 0))
    return text_format("it or the baseline has no phase %s", comparer->phase);
  return NULL;
}

static void compare_case(struct comparer *comparer, const json_t *entry, const json_t *baseline) {
  char *reason = obstacle(comparer, entry, baseline);
  if (reason) {
    append_case_with_reason(comparer->not_compared, entry, reason);
    return;
  }
  json_t *item = identity_json(entry), *ratios = json_array();
  const char *phase;
  for (size_t i = 0; (phase = phase_to_compare(entry, comparer->phase, i)); i++)
    json_array_append_new(ratios, case_ratio_json(entry, baseline, phase, comparer->metric, true));
  json_object_set_new(item, "ratios", ratios);
  if (!case_is_program(entry) && !comparer->phase && strcmp(comparer->metric.name, "time_ns") == 0)
    json_object_set_new(item, "break_even", break_even_json(entry, baseline));
  json_array_append_new(comparer->comparisons, item);
  add_to_series(comparer->series, entry, baseline);
}

static void compare_group(struct comparer *comparer, const json_t *group) {
  const json_t *baseline = NULL;
  for (size_t i = 0; i < json_array_size(group) && !baseline; i++)
    if (name_equals(text_at(json_array_get(group, i), "collector"), comparer->baseline))
      baseline = json_array_get(group, i);
  for (size_t i = 0; i < json_array_size(group); i++)
    if (json_array_get(group, i) != baseline)
      compare_case(comparer, json_array_get(group, i), baseline);
}

static json_t *geometric_means(const struct comparer *comparer) {
  json_t *means = json_array();
  for (size_t i = 0; i < json_array_size(comparer->series); i++) {
    const json_t *pairs = json_array_get(comparer->series, i), *entry = first_case(pairs);
    json_t *ratios = json_array();
    const char *phase;
    for (size_t p = 0; (phase = phase_to_compare(entry, comparer->phase, p)); p++)
      json_array_append_new(ratios, geometric_mean_json(pairs, phase, comparer->metric));
    json_array_append_new(means, json_pack("{ss ss so}", "collector", text_at(entry, "collector"),
                                           "kind", case_is_program(entry) ? "program" : "graph",
                                           "ratios", ratios));
  }
  return means;
}

json_t *compare_collectors(const json_t *result, const struct comparison_request *request,
                           struct error *error) {
  const json_t *cases = value_at(result, "cases");
  struct comparer comparer = {choose_baseline(cases, request->baseline, error), request->phase,
                              time_metric};
  if (!comparer.baseline || !phase_choose(&comparer.phase, error) ||
      (request->metric &&
       !metric_choose(request->metric, cases, SOURCE_HARDWARE, &comparer.metric, error)))
    return NULL;
  comparer.comparisons = json_array();
  comparer.not_compared = json_array();
  comparer.series = json_array();
  json_t *groups = result_groups(result);
  for (size_t i = 0; i < json_array_size(groups); i++)
    compare_group(&comparer, json_array_get(groups, i));
  json_t *comparison =
      json_pack("{ss si ss so so so}", "format", "gclab-comparison", "version", 1, "baseline",
                comparer.baseline, "comparisons", comparer.comparisons, "geometric_means",
                geometric_means(&comparer), "not_compared", comparer.not_compared);
  json_decref(groups);
  json_decref(comparer.series);
  return comparison;
}
