#include "harness/measure/counters/plan.h"

#include "base/child.h"
#include "harness/measure/machine/machine.h"

#include <signal.h>

// A name that is there already is counted once.
static bool add_metric(struct counter_plan *plan, const char *name, struct error *error) {
  size_t length = 0;
  while (name[length] > ' ' && name[length] <= '~' && name[length] != ',')
    length++;
  if (length == 0 || name[length] || length >= EVENT_NAME_BYTES)
    return FAIL(error, "an event's name is 1 to %d ASCII characters, without spaces or commas",
                EVENT_NAME_BYTES - 1);
  for (size_t i = 0; i < plan->metric_count; i++)
    if (name_equals(name, plan->metrics[i].name))
      return true;
  if (plan->metric_count == MAX_METRICS)
    return FAIL(error, "too many events: a run takes %d beside the standard ones",
                MAX_METRICS - STANDARD_METRICS);
  struct planned_metric *metric = &plan->metrics[plan->metric_count++];
  memcpy(metric->name, name, length);
  metric->pass = NO_PASS;
  return true;
}

struct choosing {
  int cpu;
  bool with_papi;
};

static bool choose(const void *question, void *plan) {
  enum { TIMEOUT_SECONDS = 60 };
  const struct choosing *choosing = question;
  signal(SIGALRM, SIG_DFL);
  alarm(TIMEOUT_SECONDS);
  if (machine_pin(choosing->cpu, &((struct counter_plan *)plan)->problem))
    choose_events(plan, choosing->cpu, choosing->with_papi);
  return true;
}

static void fill_in(struct counter_plan *plan, int cpu) {
  if (child_compute(choose, &(struct choosing){cpu, true}, plan, sizeof *plan))
    return;
  error_set(&plan->papi_problem, "PAPI crashed or hung when tried; install another version");
  if (!child_compute(choose, &(struct choosing){cpu, false}, plan, sizeof *plan))
    error_set(&plan->problem, "the counters' self-test did not finish; check that the limits on "
                              "memory and processes leave room for it");
}

struct counter_plan *counter_plan_create(int cpu, const char *const *extra_events,
                                         struct error *error) {
  struct counter_plan *plan = pool_take(1, sizeof *plan);
  for (size_t i = 0; i < EXPECTATIONS; i++)
    plan->per_step[i] = NAN;
  bool valid = true;
  for (size_t i = 0; i < STANDARD_METRICS; i++)
    add_metric(plan, metric_name((struct metric){SOURCE_HARDWARE, (enum metric_kind)i}), error);
  for (; valid && extra_events && *extra_events; extra_events++)
    valid = add_metric(plan, *extra_events, error);
  if (valid)
    fill_in(plan, cpu);
  if (plan->bad_name.message[0])
    valid = FAIL(error, "%s", plan->bad_name.message);
  return valid ? plan : NULL;
}

static void bypass_papi(struct planned_metric *metric) {
  metric->source = &perf_source;
  metric->term_count = metric->direct_term_count;
  memcpy(metric->terms, metric->direct_terms, sizeof metric->terms);
  if (metric->term_count > 0)
    return;
  metric->pass = NO_PASS;
  error_set(&metric->reason,
            "only PAPI can work it out, and PAPI can lose the counts of a child "
            "process or a thread without an error; name its native events with --events");
}

struct counter_plan *counter_plan_for_children(const struct counter_plan *plan) {
  struct counter_plan *direct = pool_take(1, sizeof *direct);
  *direct = *plan;
  direct->passes = 0; // a pass may lose all its events
  for (int pass = 0; pass < (int)plan->passes; pass++) {
    bool has_events = false;
    for (size_t i = 0; i < plan->metric_count; i++) {
      struct planned_metric *metric = &direct->metrics[i];
      if (plan->metrics[i].pass != pass)
        continue;
      metric->pass = (int)direct->passes;
      if (metric->source == &papi_source)
        bypass_papi(metric);
      has_events |= metric->pass != NO_PASS;
    }
    direct->passes += has_events;
  }
  return direct;
}

const char *counter_plan_problem(const struct counter_plan *plan) {
  return plan->problem.message[0] ? plan->problem.message : NULL;
}

bool counter_plan_counts_any(const struct counter_plan *plan, size_t first_metrics) {
  for (size_t i = 0; plan && i < first_metrics; i++)
    if (plan->metrics[i].pass != NO_PASS)
      return true;
  return false;
}

size_t counter_plan_passes(const struct counter_plan *plan) {
  return plan ? plan->passes : 0;
}

struct statistic counter_plan_describe(const struct counter_plan *plan, size_t metric) {
  const struct planned_metric *entry = &plan->metrics[metric];
  if (entry->pass == NO_PASS)
    return (struct statistic){
        .reason =
            pool_utf8(entry->reason.message[0] ? entry->reason.message : plan->problem.message)};
  struct texts terms = {0};
  for (size_t i = 0; i < entry->term_count; i++)
    LIST_ADD(&terms, pool_text(entry->terms[i].name));
  struct error why;
  return (struct statistic){
      .event = texts_joined(terms, " + "),
      .via = entry->source->name,
      .stand_in = entry->stand_in,
      .suspect = self_test_suspects(plan->per_step, metric, &why) ? pool_text(why.message) : NULL};
}
