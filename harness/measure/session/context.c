#include "harness/measure/session/steps.h"

#include "base/child.h"
#include "harness/measure/counters/plan.h"
#include "harness/measure/load/load.h"
#include "harness/measure/machine/machine.h"

bool environment_create(struct run_environment *environment, const struct run_settings *settings,
                        struct error *error) {
  enum counter_mode mode = settings->counters;
  *environment = (struct run_environment){settings, .uses_model = counter_mode_uses_model(mode)};
  environment->cpu = machine_measuring_cpu();
  environment->spare_cpu = machine_spare_cpu(environment->cpu);
  struct thread_cpus for_threads = thread_cpus_choose(environment->cpu);
  environment->cpus = for_threads.list;
  environment->cores = for_threads.cores;
  if (mode == COUNTERS_MODEL || mode == COUNTERS_NONE)
    return !settings->events[0] || FAIL(error, "--events needs --counters auto, hardware or both");
  environment->counters = counter_plan_create(environment->cpu, settings->events, error);
  if (!environment->counters)
    return false;
  environment->direct_counters = counter_plan_for_children(environment->counters);
  const char *problem = counter_plan_problem(environment->counters);
  return !problem || mode != COUNTERS_HARDWARE ||
         FAIL(error, "no hardware counters%s: %s",
              counter_plan_counts_any(environment->counters, STANDARD_METRICS) ? " for misses" : "",
              problem);
}

void environment_announce(const struct run_environment *environment) {
  const struct counter_plan *plan = environment->counters;
  const char *problem = plan ? counter_plan_problem(plan) : NULL;
  if (problem)
    fprintf(stderr, "Misses come from the cache model, not from hardware counters: %s\n", problem);
  for (size_t i = 0; plan && i < plan->metric_count; i++) {
    const char *suspect = counter_plan_describe(plan, i).suspect;
    if (suspect)
      print_warning("%s is suspect: %s; see 'gclab doctor'", plan->metrics[i].name, suspect);
  }
}

enum { COST_READS = 1000 };

static int64_t clock_cost_ns(void) {
  int64_t start_ns = clock_ns();
  for (int i = 1; i < COST_READS; i++)
    clock_ns();
  return (clock_ns() - start_ns) / COST_READS;
}

static bool time_a_read(const void *question, void *read_ns) {
  const struct run_environment *environment = question;
  struct error error;
  bool is_pinned = machine_pin(environment->cpu, &error);
  *(double *)read_ns = counters_read_ns(environment->counters, 0, false, &error);
  return is_pinned;
}

// Measured in a child, as only children open counters. Unknown if nothing can be counted.
static struct number read_cost_ns(const struct run_environment *environment) {
  double read_ns = NAN;
  if (counter_plan_passes(environment->counters) > 0)
    child_compute(time_a_read, environment, &read_ns, sizeof read_ns);
  return known(trunc(read_ns));
}

static struct counter_info describe_counters(const struct run_environment *environment) {
  const char *problem =
      environment->counters ? counter_plan_problem(environment->counters) : NOT_ASKED_FOR;
  return (struct counter_info){
      PRESENT,
      .hardware = {PRESENT, counter_plan_counts_any(environment->counters, STANDARD_METRICS)},
      .model = {PRESENT, environment->uses_model},
      .reason = pool_utf8(problem),
      .passes = known_count(counter_plan_passes(environment->counters)),
      .clock_cost_ns = known((double)clock_cost_ns()),
      .read_cost_ns = read_cost_ns(environment)};
}

// Stops at a NULL, or after `most`.
static struct texts copy_texts(const char *const *texts, size_t most) {
  struct texts copies = {PRESENT};
  for (size_t i = 0; i < most && texts[i]; i++)
    LIST_ADD(&copies, pool_utf8(texts[i]));
  return copies;
}

static struct recorded_settings describe_settings(const struct run_settings *settings) {
  return (struct recorded_settings){PRESENT,
                                    .repeat = known_count(settings->repeat),
                                    .counters = counter_mode_names[settings->counters],
                                    .events = copy_texts(settings->events, SIZE_MAX),
                                    .cache_state = cache_state_names[settings->cache_state],
                                    .huge_pages = {PRESENT, settings->huge_pages},
                                    .curves = {PRESENT, settings->curves}};
}

static struct case_specs describe_plan(const struct plan *plan) {
  struct case_specs specs = {PRESENT};
  FOR_EACH_POINTER (group, plan->groups)
    FOR_EACH_POINTER (collector, group->collectors)
      LIST_ADD(&specs, group_case_spec(group, collector));
  return specs;
}

static const char *time_now(void) {
  char text[32];
  time_t now = time(NULL);
  strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime(&now));
  return pool_text(text);
}

struct context context_create(const struct session_request *request,
                              const struct run_environment *environment) {
  const struct suite *suite = request->suite;
  const struct run_settings *settings = environment->settings;
  const struct suite_value *papers = &suite->values[SUITE_PAPERS];
  struct shard shard = {PRESENT, known_count(request->shard_index),
                        known_count(request->shard_count)};
  return (struct context){PRESENT,
                          .label = pool_utf8(suite_text(suite, SUITE_LABEL, "")),
                          .command = copy_texts((const char *const *)request->command, SIZE_MAX),
                          .seed = {PRESENT, (int64_t)settings->seed},
                          .suite = pool_utf8(suite_text(suite, SUITE_NAME, NULL)),
                          .started = time_now(),
                          .cpu = machine_cpu_properties(environment->cpu),
                          .system = machine_system_properties(environment->cpu),
                          .build = {PRESENT, build_version, build_compiler, pool_utf8(build_flags)},
                          .loaded = loaded_files_describe(),
                          .environment = variables_that_matter(),
                          .cache_model = cache_geometry_describe(&settings->geometry),
                          .counters = describe_counters(environment),
                          .settings = describe_settings(settings),
                          .papers = copy_texts(papers->items, papers->count),
                          .shard = request->shard_count > 1 ? shard : (struct shard){UNKNOWN},
                          .complete = {PRESENT, false},
                          .plan = describe_plan(request->plan)};
}
