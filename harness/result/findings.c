// Most findings rank the collectors of a group by one metric. A collector is named as the only
// winner if, against every rival, the interval of their paired ratio excludes 1.
#include "harness/result/findings.h"

#include "base/units.h"
#include "harness/result/cases.h"
#include "harness/result/metric.h"

enum { MOST_NAMES = 3 };

// The model's counts are exact, but a few misses more or less should not make a winner.
#define ALIKE_RATIO 1.01

// What the cases are ranked by. The lowest value is the best.
struct criterion {
  enum phase phase;
  struct metric metric;
};

static struct cases cases_where(struct cases cases, bool (*holds)(const struct result_case *)) {
  struct cases chosen = {0};
  for (size_t i = 0; i < cases.count; i++)
    if (holds(cases.items[i]))
      LIST_ADD(&chosen, cases.items[i]);
  return chosen;
}

// Reference counting does its work at each write, so its collect phase says nothing of its cost.
static bool case_traces(const struct result_case *entry) {
  return case_collects(entry) && !case_has_collector(entry, "refcount");
}

static double cost_of(const struct result_case *entry, struct criterion by) {
  return metric_value(entry, by.phase, by.metric);
}

static struct ratio cost_ratio(const struct result_case *entry, const struct result_case *best,
                               struct criterion by) {
  return metric_ratio(entry, best, by.phase, by.metric, true);
}

// The cases that have a value, with the best first. Equal ones keep their order.
static struct cases rank(struct cases cases, struct criterion by) {
  struct cases ranked = {0};
  for (size_t i = 0; i < cases.count; i++) {
    double cost = cost_of(cases.items[i], by);
    if (isnan(cost))
      continue;
    size_t place = ranked.count;
    LIST_ADD(&ranked, NULL);
    for (; place > 0 && cost_of(ranked.items[place - 1], by) > cost; place--)
      ranked.items[place] = ranked.items[place - 1];
    ranked.items[place] = cases.items[i];
  }
  return ranked;
}

// Gives "a, b and c", or "a, b, c and 4 more" for a long list.
static const char *collector_names(struct cases cases) {
  size_t shown = cases.count > MOST_NAMES + 1 ? MOST_NAMES : cases.count;
  const char *names = cases.items[0]->spec.collector;
  for (size_t i = 1; i < shown; i++)
    names = pool_format("%s%s%s", names, i + 1 == cases.count ? " and " : ", ",
                        cases.items[i]->spec.collector);
  return shown < cases.count ? pool_format("%s and %zu more", names, cases.count - shown) : names;
}

static const char *as_fast_as(struct ratio ratio, const char *other) {
  return pool_format("%s as fast as %s (%s to %s)", format_multiple(ratio.value).text, other,
                     format_number(ratio.interval.low).text,
                     format_number(ratio.interval.high).text);
}

struct outcome {
  struct cases leaders; // the best case, and then those that are not clearly worse
  // The margin is given over this case. It is `cheney`, the usual baseline, if that is clearly
  // worse, and otherwise the best of those that are. It is NULL if all cases lead.
  const struct result_case *rival;
  struct ratio margin; // the rival's cost over the best one's
  bool has_too_few_samples;
};

static struct outcome judge(struct cases ranked, struct criterion by) {
  struct outcome outcome = {0};
  LIST_ADD(&outcome.leaders, ranked.items[0]);
  for (size_t i = 1; i < ranked.count; i++) {
    const struct result_case *entry = ranked.items[i];
    struct ratio ratio = cost_ratio(entry, ranked.items[0], by);
    bool is_alike = by.metric.source == SOURCE_MODEL && ratio.value <= ALIKE_RATIO;
    outcome.has_too_few_samples |= ratio.verdict == VERDICT_TOO_FEW;
    if (ratio.verdict != VERDICT_HIGHER || is_alike) {
      LIST_ADD(&outcome.leaders, entry);
    } else if (!outcome.rival || case_has_collector(entry, "cheney")) {
      outcome.rival = entry;
      outcome.margin = ratio;
    }
  }
  return outcome;
}

static const char *describe_counts(const struct outcome *outcome) {
  const char *leaders = pool_format("%s%s", collector_names(outcome->leaders),
                                    outcome->leaders.count > 1 ? " (within 1%)" : "");
  if (!outcome->rival)
    return leaders;
  return pool_format("%s: %s of %s's", leaders, format_multiple(1 / outcome->margin.value).text,
                     outcome->rival->spec.collector);
}

static const char *describe_times(const struct outcome *outcome) {
  const struct result_case *rival = outcome->rival;
  const char *leaders = collector_names(outcome->leaders);
  const char *margin = rival ? as_fast_as(outcome->margin, rival->spec.collector) : "";
  if (outcome->leaders.count == 1)
    return pool_format("%s: %s", leaders, margin);
  // After a tie only the margin over `cheney` is given, because among many rivals some other one
  // would fall behind by chance alone.
  if (!rival || !case_has_collector(rival, "cheney"))
    return pool_format("no clear difference between %s", leaders);
  return pool_format("no clear difference between %s; %s is %s", leaders,
                     outcome->leaders.items[0]->spec.collector, margin);
}

// This function and the next two each answer a question, or return NULL if they cannot.
static const char *best_of(struct cases cases, enum phase phase, struct metric metric) {
  struct criterion by = {phase, metric};
  struct cases ranked = rank(cases, by);
  if (ranked.count < 2)
    return NULL;
  struct outcome outcome = judge(ranked, by);
  if (outcome.has_too_few_samples)
    return pool_format("too few samples to tell; use --repeat %d or more",
                       FEWEST_SAMPLES_FOR_ORDER);
  return metric.source == SOURCE_MODEL ? describe_counts(&outcome) : describe_times(&outcome);
}

// A single collector has no rival, but the layout it leaves can be compared with the one it found.
static const char *traversal_change(const struct result_case *entry) {
  struct ratio ratio = ratio_paired(entry->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples,
                                    entry->phases[PHASE_TRAVERSE_AFTER].time_ns.samples);
  if (ratio.verdict == VERDICT_LOWER || ratio.verdict == VERDICT_HIGHER)
    return pool_format("after %s it is %s", entry->spec.collector, as_fast_as(ratio, "before"));
  if (ratio.verdict == VERDICT_UNCLEAR)
    return pool_format("no clear difference before and after %s", entry->spec.collector);
  return NULL;
}

static const char *smallest_heap(struct cases cases) {
  double least = NAN;
  for (size_t i = 0; i < cases.count; i++)
    least = fmin(least, value_of(cases.items[i]->program.minimum_heap_bytes));
  struct cases leaders = {0};
  for (size_t i = 0; i < cases.count; i++)
    if (value_of(cases.items[i]->program.minimum_heap_bytes) == least)
      LIST_ADD(&leaders, cases.items[i]);
  if (leaders.count == 0)
    return NULL;
  return pool_format("%s: %s", collector_names(leaders), format_bytes(least).text);
}

static void add_finding(struct findings *findings, struct cases group, const char *question,
                        const char *answer) {
  if (answer)
    LIST_ADD(findings, (struct finding){&group.items[0]->spec, question, answer});
}

static void add_graph_findings(struct findings *findings, struct cases group) {
  const struct metric l1_misses = {SOURCE_MODEL, METRIC_L1_MISSES};
  add_finding(findings, group, "fastest collection",
              best_of(cases_where(group, case_traces), PHASE_COLLECT, time_metric));
  add_finding(findings, group, "fastest traversal after",
              best_of(group, PHASE_TRAVERSE_AFTER, time_metric));
  add_finding(findings, group, "fewest model L1 misses after",
              best_of(group, PHASE_TRAVERSE_AFTER, l1_misses));
  if (group.count == 1)
    add_finding(findings, group, "traversal", traversal_change(group.items[0]));
}

static void add_program_findings(struct findings *findings, struct cases group) {
  struct cases collecting = cases_where(group, case_collects);
  add_finding(findings, group, "fastest in total", best_of(collecting, PHASE_TOTAL, time_metric));
  add_finding(findings, group, "fastest mutator", best_of(collecting, PHASE_MUTATE, time_metric));
  add_finding(findings, group, "smallest heap", smallest_heap(collecting));
}

struct findings result_findings(const struct result *result) {
  struct findings findings = {0};
  struct case_groups groups = cases_grouped(result->cases);
  for (size_t i = 0; i < groups.count; i++) {
    struct cases group = cases_that_are_ok(groups.items[i]);
    if (group.count == 0)
      continue;
    if (case_is_program(group.items[0]))
      add_program_findings(&findings, group);
    else
      add_graph_findings(&findings, group);
  }
  return findings;
}
