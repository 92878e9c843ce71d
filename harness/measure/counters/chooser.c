// Chooses each metric's event by trial. Libraries and kernels accept events that never count, so an
// event is taken only when it has counted something, and joins a pass only when that pass has run.
#include "harness/measure/counters/plan.h"

#include "harness/measure/machine/machine.h"

// No real pass has this number, so a metric in it is counted alone.
enum { TRIAL_PASS = MAX_METRICS };
enum { GROWTH = 16, SMALL_BYTES = MIB, MEDIUM_BYTES = 16 * MIB, LARGE_BYTES = 256 * MIB };

struct chooser {
  struct counter_plan *plan;
  struct exercise exercise;
  struct core_pmu pmu;
  bool with_papi;
  bool hardware_counts, was_taken; // in any trial so far
};

static bool count_exercise(struct chooser *chooser, int pass, size_t bytes, int64_t *values,
                           struct error *error) {
  struct counters *counters = counters_open(chooser->plan, (size_t)pass, false, error);
  bool counted = counters && counters_start(counters, error);
  if (counted) {
    exercise_run(&chooser->exercise, bytes);
    counted = counters_stop(counters, values, error);
  }
  chooser->was_taken |= counters && !counted;
  counters_close(counters);
  return counted;
}

// The large exercise outgrows any last level, but is too slow to waste on dead counters.
static bool counts_anything(struct chooser *chooser, struct planned_metric *metric) {
  size_t index = (size_t)(metric - chooser->plan->metrics);
  bool thorough =
      chooser->hardware_counts &&
      (index == METRIC_L2_MISSES || index == METRIC_LLC_MISSES || index >= STANDARD_METRICS);
  int64_t values[MAX_METRICS] = {0};
  metric->pass = TRIAL_PASS;
  size_t most_bytes = thorough ? LARGE_BYTES : MEDIUM_BYTES;
  for (size_t bytes = SMALL_BYTES; bytes <= most_bytes; bytes *= GROWTH) {
    if (!count_exercise(chooser, TRIAL_PASS, bytes, values, &metric->reason) || values[index] > 0)
      break;
    error_set(&metric->reason, "%s opens but counted nothing in the self-test",
              metric->terms[0].name);
  }
  bool passed = values[index] > 0;
  metric->pass = NO_PASS;
  chooser->hardware_counts |= index < STANDARD_METRICS && passed;
  return passed;
}

// Where the cores are of several kinds, each kind has a PMU of its own. An event that names none
// goes to the first, which accepts it and never counts it on the other cores.
static void aim_at_core(const struct chooser *chooser, struct event *terms, size_t count) {
  enum { PMU_TYPE_SHIFT = 32 };
  for (size_t i = 0; chooser->pmu.is_one_of_several && i < count; i++) {
    struct perf_event_attr *attributes = &terms[i].attributes;
    if (attributes->type == PERF_TYPE_RAW)
      attributes->type = chooser->pmu.type;
    else if (attributes->type == PERF_TYPE_HARDWARE || attributes->type == PERF_TYPE_HW_CACHE)
      attributes->config |= (uint64_t)chooser->pmu.type << PMU_TYPE_SHIFT;
  }
}

static void find_direct_terms(const struct chooser *chooser, struct planned_metric *metric) {
  struct event found[MAX_TERMS];
  metric->direct_term_count = 0;
  for (size_t i = 0; i < metric->term_count; i++) {
    size_t count = papi_direct_terms(metric->terms[i].name, found);
    if (count == 0 || metric->direct_term_count + count > MAX_TERMS) {
      metric->direct_term_count = 0;
      return;
    }
    memcpy(metric->direct_terms + metric->direct_term_count, found, count * sizeof *found);
    metric->direct_term_count += count;
  }
  aim_at_core(chooser, metric->direct_terms, metric->direct_term_count);
}

// Tries one candidate for a metric. A sum counts only if all its terms do, so each is tested alone.
static bool try_events(struct chooser *chooser, struct planned_metric *metric,
                       const struct counter_source *source, const struct event *terms,
                       size_t term_count, const char *stand_in) {
  if (term_count == 0 || (source == &papi_source && !chooser->with_papi))
    return false;
  metric->source = source;
  metric->stand_in = stand_in;
  metric->term_count = 1;
  for (size_t i = 0; i < term_count; i++) {
    metric->terms[0] = terms[i];
    aim_at_core(chooser, metric->terms, 1);
    if (!counts_anything(chooser, metric))
      return false;
  }
  memcpy(metric->terms, terms, term_count * sizeof *terms);
  metric->term_count = term_count;
  aim_at_core(chooser, metric->terms, term_count);
  if (source == &papi_source)
    find_direct_terms(chooser, metric);
  return term_count == 1 || counts_anything(chooser, metric);
}

static bool try_papi_name(struct chooser *chooser, struct planned_metric *metric, const char *name,
                          const char *stand_in) {
  struct event event = perf_event_of(name ? name : "", 0, 0);
  return try_events(chooser, metric, &papi_source, &event, name != NULL, stand_in);
}

// libpfm4 can mistake a new CPU for an older one, so a name must encode to the table's code.
static bool encodes_as_listed(const struct native_event *native, struct event *event) {
  struct error ignored;
  return native->name && perf_event_named(native->name, event, &ignored) &&
         event->attributes.config == native->code;
}

// A preset is no safer than the names that it is made of, so it too needs libpfm4 to be right.
static bool try_recipe(struct chooser *chooser, struct planned_metric *metric,
                       const struct recipe *recipe) {
  struct event named[MAX_TERMS], raw[MAX_TERMS];
  size_t count = 0;
  bool known = true;
  metric->omits_software_prefetches = recipe->omits_software_prefetches;
  for (; count < MAX_TERMS && recipe->natives[count].code; count++) {
    known &= encodes_as_listed(&recipe->natives[count], &named[count]);
    raw[count] = perf_raw_event(recipe->natives[count].code);
  }
  return (known && try_papi_name(chooser, metric, recipe->preset, recipe->stand_in)) ||
         (known && try_events(chooser, metric, &papi_source, named, count, recipe->stand_in)) ||
         (known && try_events(chooser, metric, &perf_source, named, count, recipe->stand_in)) ||
         try_events(chooser, metric, &perf_source, raw, count, recipe->stand_in);
}

static bool try_generic(struct chooser *chooser, struct planned_metric *metric,
                        const struct generic_event *generic) {
  if (!generic->name)
    return false;
  metric->omits_software_prefetches = false;
  struct event event = perf_event_of(generic->name, generic->type, generic->config);
  return try_events(chooser, metric, &perf_source, &event, 1, generic->stand_in);
}

// The right event by any route comes before one that counts something else.
static bool climb_ladder(struct chooser *chooser, size_t index, const struct design *design) {
  struct planned_metric *metric = &chooser->plan->metrics[index];
  const struct recipe *recipe = design->recipes[index];
  error_set(&metric->reason, "no event is known for it on this CPU; name one with --events");
  if (try_recipe(chooser, metric, recipe))
    return true;
  struct error best_events_reason = metric->reason;
  while ((recipe = recipe->otherwise))
    if (try_recipe(chooser, metric, recipe))
      return true;
  if (try_generic(chooser, metric, &generic_events[index]))
    return true;
  metric->reason = best_events_reason;
  return false;
}

static bool find_extra_event(struct chooser *chooser, struct planned_metric *metric) {
  const char *preset = preset_named(metric->name);
  if (preset) {
    metric->reason = chooser->plan->papi_problem;
    return try_papi_name(chooser, metric, preset, NULL);
  }
  struct event event;
  struct error unknown;
  if (is_raw_code(metric->name)) {
    event = perf_raw_event(strtoull(metric->name + 1, NULL, 16));
    return try_events(chooser, metric, &perf_source, &event, 1, NULL);
  }
  if (try_papi_name(chooser, metric, metric->name, NULL))
    return true;
  if (perf_event_named(metric->name, &event, &unknown))
    return try_events(chooser, metric, &perf_source, &event, 1, NULL);
  if (!chooser->plan->bad_name.message[0])
    explain_unknown_event(metric->name, unknown.message, &chooser->plan->bad_name);
  return false;
}

static const struct counter_source *source_of_pass(const struct counter_plan *plan, int pass) {
  const struct planned_metric *metric = plan->metrics;
  while (metric->pass != pass)
    metric++;
  return metric->source;
}

// Puts the metric in the first pass that has room. All events of a pass come from one source,
// because two groups could push each other off the counters.
static void join_pass(struct chooser *chooser, struct planned_metric *metric) {
  struct counter_plan *plan = chooser->plan;
  int64_t values[MAX_METRICS];
  struct error ignored;
  for (int pass = 0; pass < (int)plan->passes; pass++) {
    if (source_of_pass(plan, pass) != metric->source)
      continue;
    metric->pass = pass;
    if (count_exercise(chooser, pass, SMALL_BYTES, values, &ignored))
      return;
  }
  metric->pass = (int)plan->passes++;
}

// Where nothing counts, the one cause says more than each event's own failure.
static void diagnose(const struct chooser *chooser) {
  struct counter_plan *plan = chooser->plan;
  if (!diagnose_refusal(&plan->problem))
    diagnose_silence(chooser->was_taken, &plan->problem);
  for (size_t i = 0; i < STANDARD_METRICS; i++)
    plan->metrics[i].reason = plan->problem;
}

void choose_events(struct counter_plan *plan, int cpu, bool with_papi) {
  struct processor processor = processor_identify(cpu);
  struct chooser chooser = {
      .plan = plan,
      .exercise = exercise_create(size_min(LARGE_BYTES, machine_memory_bytes(NULL) / 2)),
      .pmu = processor_pmu(cpu),
      .with_papi = with_papi && papi_ready(&plan->papi_problem)};
  if (with_papi && !chooser.with_papi)
    diagnose_papi(&plan->papi_problem);
  for (size_t i = 0; i < STANDARD_METRICS; i++)
    if (climb_ladder(&chooser, i, design_of(&processor)))
      join_pass(&chooser, &plan->metrics[i]);
  if (!counter_plan_counts_any(plan, CACHE_LEVELS))
    error_set(&plan->problem, "this machine's PMU counts no cache event, as in some virtual "
                              "machines; use bare metal, or turn on the hypervisor's full PMU");
  if (plan->passes == 0)
    diagnose(&chooser);
  else
    self_test_run(plan, cpu);
  for (size_t i = STANDARD_METRICS; i < plan->metric_count; i++)
    if (find_extra_event(&chooser, &plan->metrics[i]))
      join_pass(&chooser, &plan->metrics[i]);
  exercise_destroy(&chooser.exercise);
}
