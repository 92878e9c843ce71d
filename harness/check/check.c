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

// A message may hold the name of a user's file.
static void print_line(const struct checker *checker, const char *line) {
  fprintf(checker->output, "%s\n", text_printable(line));
  fflush(checker->output);
}

bool checker_count(struct checker *checker, bool has_passed, const char *text, const char *check,
                   const char *message, const char *command) {
  ++*(has_passed ? &checker->passed : &checker->failed);
  if (!has_passed) {
    print_line(checker, pool_format("FAILED %s, %s: %s", text, check, message));
    print_line(checker, pool_format("  repeat with: %s", command));
  }
  return has_passed;
}

// Only `check` can run under the sanitizers, so then its own command is the one that shows a fault.
static bool check_small_graphs(struct checker *checker, const char *text, size_t least_bytes,
                               size_t most_bytes, const char *sanitized_command) {
  struct small_failure failure = small_failure_find(text, least_bytes, most_bytes, checker->seed);
  const char *check =
      pool_format("on %s, the smallest built-in graph that shows it", text_or_empty(failure.graph));
  return checker_count(checker, !failure.fault, text, check, failure.fault,
                       sanitized_command ?: failure.command);
}

struct scenario_run {
  const struct scenario *scenario;
  struct test_heap tested;
};

static int run_scenario(const void *context, struct error *error) {
  struct scenario_run run = *(const struct scenario_run *)context;
  return run.scenario->run(&run.tested, error);
}

static bool applies(const struct scenario *scenario, const struct collector *collector,
                    const struct settings *settings) {
  return scenario->when == IF_PARALLEL       ? collector_threads(settings) > 1
         : scenario->when == IF_CONCURRENT   ? (collector->traits & TRAIT_CONCURRENT) != 0
         : scenario->when == IF_GENERATIONAL ? collector->collect_young != NULL
                                             : true;
}

void check_configuration(struct checker *checker, const struct collector *collector,
                         const struct settings *settings, const char *text) {
  const struct loaded_file *file = loaded_file_of(&collector->about);
  const char *command =
      pool_format("gclab check%s -c %s --seed %" PRIu64, load_flag_for(&collector->about),
                  shell_word(text), checker->seed);
  const char *sanitized_command = file && file->source.is_sanitized ? command : NULL;
  if (file &&
      !check_small_graphs(checker, text, SMALLEST_SIZE, SMALL_GRAPH_BYTES, sanitized_command))
    return;
  struct error error;
  for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
    struct scenario_run run = {&scenarios[i], {collector, settings, {checker->seed}}};
    if (!applies(run.scenario, collector, settings))
      continue;
    bool has_passed = attempt_in_child(run_scenario, &run, SCENARIO_SECONDS, &error) == true;
    if (!checker_count(checker, has_passed, text, run.scenario->name, error.message, command) &&
        file) {
      check_small_graphs(checker, text, 2 * SMALL_GRAPH_BYTES, LARGEST_TRIED_BYTES,
                         sanitized_command);
      return;
    }
  }
  if (file)
    checker_count(checker, audit_collector(text, &error), text, AUDIT_NAME, error.message, command);
}

void check_collector(struct checker *checker, const char *text) {
  struct texts configurations = configurations_to_check(text);
  size_t failed_before = checker->failed, count = 0;
  while (count < configurations.count) {
    const char *each = configurations.items[count++];
    struct settings settings;
    const struct collector *collector = collector_parse(each, &settings, &(struct error){""});
    check_configuration(checker, collector, &settings, each);
    if (checker->failed > failed_before && loaded_file_of(&collector->about))
      break;
  }
  const char *verdict = checker->failed > failed_before ? "FAILED" : count ? "ok" : "skipped";
  print_line(checker,
             pool_format("%-7s %s (%zu configuration%s%s)", verdict, text, count,
                         count == 1 ? "" : "s", count ? "" : " that this machine can run"));
}
