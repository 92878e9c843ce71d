#include "harness/measure/session/context.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/embedded.h"
#include "base/json_input.h"
#include "base/terminal.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/session/variables.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <unistd.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

bool environment_create(struct run_environment *environment, const struct run_settings *settings,
                        struct error *error) {
  enum counter_mode mode = settings->counters;
  *environment = (struct run_environment){settings, .uses_model = mode == COUNTERS_MODEL ||
                                                                  mode == COUNTERS_BOTH};
  machine_choose_cpus(&environment->cpu, &environment->spare_cpu);
  if (mode == COUNTERS_MODEL || mode == COUNTERS_NONE)
    return !settings->events[0] || FAIL(error, "--events needs --counters auto, hardware or both");
  environment->counters = counter_plan_create(environment->cpu, settings->events, error);
  if (!environment->counters)
    return false;
  environment->fork_counters = counter_plan_for_children(environment->counters);
  const char *problem = counter_plan_problem(environment->counters);
  if (problem && mode == COUNTERS_HARDWARE)
    return FAIL(error, "no hardware counters: %s", problem);
  environment->uses_model |= problem != NULL;
  return true;
}

void environment_destroy(struct run_environment *environment) {
  counter_plan_destroy((struct counter_plan *)environment->counters);
  counter_plan_destroy((struct counter_plan *)environment->fork_counters);
}

void environment_announce(const struct run_environment *environment) {
  const char *problem = environment->counters ? counter_plan_problem(environment->counters) : NULL;
  if (problem)
    fprintf(stderr, "Misses come from the cache model, not from hardware counters: %s\n", problem);
  for (size_t i = 0; environment->counters && i < counter_plan_metrics(environment->counters);
       i++) {
    json_t *event = counter_plan_describe(environment->counters, i);
    if (value_at(event, "suspect"))
      print_warning("%s is suspect: %s; see 'gclab doctor'",
                    counter_plan_name(environment->counters, i), text_at(event, "suspect"));
    json_decref(event);
  }
}

enum { COST_READS = 1000 };

static json_int_t clock_cost_ns(void) {
  int64_t start_ns = clock_ns();
  for (int i = 1; i < COST_READS; i++)
    clock_ns();
  return (clock_ns() - start_ns) / COST_READS;
}

// In a child, as only children open counters. Returns null if nothing can be counted.
static json_t *read_cost_json(const struct run_environment *environment) {
  int ends[2];
  if (counter_plan_passes(environment->counters) == 0 || pipe(ends) != 0)
    return json_null();
  pid_t child = child_start();
  if (child == 0) {
    struct error error;
    struct counters *counters = machine_pin(environment->cpu, &error)
                                    ? counters_open(environment->counters, 0, false, &error)
                                    : NULL;
    double read_ns = 0;
    bool reads = counters && counters_start(counters, &error) &&
                 counters_time_read(counters, &read_ns, &error);
    int64_t cost_ns = (int64_t)read_ns;
    _exit(!reads || write(ends[1], &cost_ns, sizeof cost_ns) < 0);
  }
  close(ends[1]);
  int64_t cost_ns = 0;
  bool measured = read(ends[0], &cost_ns, sizeof cost_ns) == sizeof cost_ns;
  close(ends[0]);
  child_wait(child);
  return measured ? json_integer(cost_ns) : json_null();
}

static json_t *counters_json(const struct run_environment *environment) {
  const char *problem = environment->counters ? counter_plan_problem(environment->counters)
                                              : "not asked for; see --counters";
  return json_pack("{sb sb so sI sI so}", "hardware", !problem, "model", environment->uses_model,
                   "reason", json_text(problem), "passes",
                   (json_int_t)counter_plan_passes(environment->counters), "clock_cost_ns",
                   clock_cost_ns(), "read_cost_ns", read_cost_json(environment));
}

static json_t *texts_json(const char *const *texts, size_t most) {
  json_t *array = json_array();
  for (size_t i = 0; i < most && texts[i]; i++)
    json_array_append_new(array, json_text(texts[i]));
  return array;
}

static json_t *run_settings_json(const struct run_settings *settings) {
  return json_pack("{sI ss so ss sb sb}", "repeat", (json_int_t)settings->repeat, "counters",
                   counter_mode_names[settings->counters], "events",
                   texts_json(settings->events, SIZE_MAX), "cache_state",
                   cache_state_names[settings->cache_state], "huge_pages", settings->huge_pages,
                   "curves", settings->curves);
}

static json_t *plan_json(const struct plan *plan) {
  json_t *cases = json_array();
  for (size_t i = 0; i < plan->group_count; i++)
    for (size_t j = 0; j < plan->groups[i].collector_count; j++)
      json_array_append_new(cases, case_identity_json(&plan->groups[i], j));
  return cases;
}

static json_t *time_json(void) {
  char text[32];
  time_t now = time(NULL);
  strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime(&now));
  return json_string(text);
}

json_t *context_json(const struct session_request *request,
                     const struct run_environment *environment) {
  const struct suite *suite = request->suite;
  const struct run_settings *settings = environment->settings;
  const struct suite_value *papers = &suite->values[SUITE_PAPERS];
  json_t *shard = request->shard_count == 1
                      ? json_null()
                      : json_pack("{sI sI}", "index", (json_int_t)request->shard_index, "count",
                                  (json_int_t)request->shard_count);
  const struct {
    const char *key;
    json_t *value;
  } members[] = {
      {"label", json_text(suite_text(suite, SUITE_LABEL, ""))},
      {"command", texts_json((const char *const *)request->command, SIZE_MAX)},
      {"seed", json_integer((json_int_t)settings->seed)},
      {"suite", json_text(suite_text(suite, SUITE_NAME, NULL))},
      {"started", time_json()},
      {"cpu", machine_cpu_json(environment->cpu)},
      {"system", machine_system_json(environment->cpu)},
      {"build", json_pack("{ss ss so}", "version", build_version, "compiler", COMPILER, "flags",
                          json_text(build_flags))},
      {"environment", variables_json()},
      {"cache_model", cache_geometry_json(&settings->geometry)},
      {"counters", counters_json(environment)},
      {"settings", run_settings_json(settings)},
      {"papers", texts_json((const char *const *)papers->texts, papers->count)},
      {"shard", shard},
      {"complete", json_false()},
      {"plan", plan_json(request->plan)},
  };
  json_t *context = json_object();
  for (size_t i = 0; i < COUNT_OF(members); i++)
    json_object_set_new(context, members[i].key, members[i].value);
  return context;
}
