#include "harness/check/check.h"

#include "base/program.h"
#include "harness/check/scenario.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/load/audit.h"
#include "harness/measure/load/load.h"
#include "harness/measure/plan/plan.h"

enum { SCENARIO_SECONDS = 120 };

static const struct scenario {
  const char *name;
  bool (*run)(struct test_heap *tested, struct error *error);
  enum { ALWAYS, IF_PARALLEL, IF_CONCURRENT, IF_GENERATIONAL } when;
} scenarios[] = {
    {"random graphs", check_random_graphs},
    {"odd graphs", check_odd_graphs},
    {"a million-field vector", check_huge_vector},
    {"a long list", check_long_list},
    {"objects that threads race for", check_races, IF_PARALLEL},
    {"old objects that refer to young ones", check_remembered_fields, IF_GENERATIONAL},
    {"mutation over many collections", check_mutation},
    {"mutation, collecting at every allocation", check_stress},
    {"programs, collecting at every allocation", check_programs},
    {"a full heap", check_full_heap},
    {"raw bytes that look like pointers", check_false_pointers},
    {"seeded interleavings", check_interleavings, IF_CONCURRENT},
};

// A collector with all its options settled.
struct configuration {
  const struct collector *collector;
  struct settings settings;
  const struct loaded_file *file;  // NULL if it is built in
  const struct scenario *scenario; // of one check, or NULL
  uint64_t seed;
};

// Only `check` can run under the sanitizers, so then its own command is the one that shows a fault.
static void find_small_failure(struct checker *checker, struct check check, size_t least_bytes,
                               size_t most_bytes) {
  const struct configuration *configuration = check.context;
  struct small_failure failure =
      small_failure_find(check.subject, least_bytes, most_bytes, checker->seed);
  check.name =
      pool_format("on %s, the smallest built-in graph that shows it", text_or_empty(failure.graph));
  check.command = configuration->file->source.is_sanitized ? check.command : failure.command;
  check_count(checker, &check, !failure.fault, failure.fault);
}

static void check_small_graphs(struct checker *checker, const struct check *check) {
  find_small_failure(checker, *check, SMALLEST_SIZE, SMALL_GRAPH_BYTES);
}

static int run_scenario(const void *context, struct error *error) {
  const struct configuration *self = context;
  return self->scenario->run(&(struct test_heap){self->collector, &self->settings, {self->seed}},
                             error);
}

static void check_scenario(struct checker *checker, const struct check *check) {
  const struct configuration *configuration = check->context;
  struct error error;
  bool has_passed = attempt_in_child(run_scenario, configuration, SCENARIO_SECONDS, &error) == true;
  if (!check_count(checker, check, has_passed, error.message) && configuration->file)
    find_small_failure(checker, *check, 2 * SMALL_GRAPH_BYTES, LARGEST_TRIED_BYTES);
}

static void check_accesses(struct checker *checker, const struct check *check) {
  struct error error;
  check_count(checker, check, audit_collector(check->subject, &error), error.message);
}

static bool applies(const struct scenario *scenario, const struct collector *collector,
                    const struct settings *settings) {
  return scenario->when == IF_PARALLEL       ? collector_threads(settings) > 1
         : scenario->when == IF_CONCURRENT   ? (collector->traits & TRAIT_CONCURRENT) != 0
         : scenario->when == IF_GENERATIONAL ? collector->collect_young != NULL
                                             : true;
}

static void add_check(struct checks *checks, struct configuration configuration, const char *text,
                      const char *name, void (*run)(struct checker *, const struct check *)) {
  const struct collector *collector = configuration.collector;
  const char *command =
      pool_format("gclab check%s -c %s --seed %" PRIu64, load_flag_for(&collector->about),
                  shell_word(text), configuration.seed);
  size_t threads = collector_all_threads(collector, &configuration.settings);
  bool is_traced = run == check_accesses ||
                   (configuration.scenario && configuration.scenario->run == check_interleavings);
  LIST_ADD(checks, (struct check){text, name, command, run,
                                  memcpy(pool_take(1, sizeof configuration), &configuration,
                                         sizeof configuration),
                                  threads, threads > 1 && is_traced});
}

static void add_checks(struct checks *checks, const struct collector *collector,
                       const struct settings *settings, const char *text, uint64_t seed) {
  struct configuration configuration = {collector, *settings, loaded_file_of(&collector->about),
                                        .seed = seed};
  if (configuration.file)
    add_check(checks, configuration, text, "small graphs", check_small_graphs);
  for (size_t i = 0; i < COUNT_OF(scenarios); i++)
    if (applies(&scenarios[i], collector, settings))
      add_check(
          checks,
          (struct configuration){collector, *settings, configuration.file, &scenarios[i], seed},
          text, scenarios[i].name, check_scenario);
  if (configuration.file)
    add_check(checks, configuration, text, AUDIT_NAME, check_accesses);
}

void check_configuration(struct checker *checker, const struct collector *collector,
                         const struct settings *settings, const char *text) {
  struct checks checks = {0};
  add_checks(&checks, collector, settings, text, checker->seed);
  checks_run(checker, checks, loaded_file_of(&collector->about));
}

void check_collector(struct checker *checker, const char *text) {
  struct checks checks = {0};
  struct places starts = {0}; // of each configuration's checks
  bool is_loaded = false;
  FOR_EACH (each, configurations_to_check(text)) {
    struct settings settings;
    const struct collector *collector = collector_parse(each, &settings, &(struct error){""});
    is_loaded = loaded_file_of(&collector->about);
    LIST_ADD(&starts, checks.count);
    add_checks(&checks, collector, &settings, each, checker->seed);
  }
  size_t failed_before = checker->failed, counted = checks_run(checker, checks, is_loaded);
  size_t count = LIST_WHERE(start, starts, start < counted).count;
  const char *verdict = checker->failed > failed_before ? "FAILED" : count ? "ok" : "skipped";
  fprintf(checker->output, "%-7s %s (%zu configuration%s%s)\n", verdict, text_printable(text),
          count, count == 1 ? "" : "s", count ? "" : " that this machine can run");
  fflush(checker->output);
}
