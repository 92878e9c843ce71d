#include "harness/check/check.h"

#include "base/child.h"
#include "collectors/marking/marker.h"
#include "harness/check/scenario.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SCENARIO_SECONDS = 120, EXIT_REPORTED = 3 };

static const struct scenario {
  const char *name;
  bool (*run)(struct test_heap *tested, struct error *error);
} scenarios[] = {
    {"random graphs", check_random_graphs},
    {"odd graphs", check_odd_graphs},
    {"a million-field vector", check_huge_vector},
    {"a long list", check_long_list},
    {"mutation over many collections", check_mutation},
    {"mutation, collecting at every allocation", check_stress},
    {"programs, collecting at every allocation", check_programs},
    {"a full heap", check_full_heap},
    {"raw bytes that look like pointers", check_false_pointers},
};

static void print_failure(FILE *output, const char *text, const struct scenario *scenario,
                          uint64_t seed, const struct error *error) {
  fprintf(output, "FAILED %s, %s: %s\n  repeat with: gclab check -c %s --seed %" PRIu64 "\n", text,
          scenario->name, error->message, text, seed);
  fflush(output);
}

void check_configuration(const struct collector *collector, const struct settings *settings,
                         const char *text, uint64_t seed, FILE *output,
                         struct check_totals *totals) {
  totals->configurations++;
  for (const struct scenario *scenario = scenarios; scenario < scenarios + COUNT_OF(scenarios);
       scenario++) {
    struct error error;
    pid_t child = child_start();
    if (child == 0) {
      alarm(SCENARIO_SECONDS);
      struct test_heap tested = {collector, settings, {seed}};
      if (scenario->run(&tested, &error))
        _exit(EXIT_SUCCESS);
      print_failure(output, text, scenario, seed, &error);
      _exit(EXIT_REPORTED);
    }
    int status = child_wait(child);
    ++*(status == 0 ? &totals->passed : &totals->failed);
    child_describe_end(status, &error);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
      error_set(&error, "it did not finish in %d s", SCENARIO_SECONDS);
    if (status != 0 && !(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_REPORTED))
      print_failure(output, text, scenario, seed, &error);
  }
}

struct checker {
  const struct collector *collector;
  uint64_t seed;
  FILE *output;
  struct check_totals totals;
};

// Passes over options that conflict, and instruction sets that this processor lacks.
static void try_text(struct checker *checker, const char *text) {
  struct settings settings;
  struct error conflict;
  const struct collector *collector = checker->collector;
  if (collector_parse(text, &settings, &conflict) &&
      !(collector->declines &&
        collector->declines(&settings, &(struct demand){.limit_bytes = MIB})))
    check_configuration(collector, &settings, text, checker->seed, checker->output,
                        &checker->totals);
}

// A marker uses vector instructions and batches only with trace=vector.
static bool has_effect(const struct settings *settings, const struct option_spec *option) {
  if (strcmp(option->name, "isa") != 0 && strcmp(option->name, "length") != 0)
    return true;
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    if (strcmp(settings->component->options[i].name, "trace") == 0)
      return settings->values[i] == TRACE_VECTOR;
  return true;
}

// Tries every value of each open choice, from the option at `index` on.
static void try_choices(struct checker *checker, const char *text, size_t index) {
  struct settings settings;
  struct error conflict;
  if (!collector_parse(text, &settings, &conflict))
    return;
  const struct option_spec *options = settings.component->options;
  size_t count = component_option_count(settings.component);
  while (index < count && (options[index].type != OPTION_CHOICE || settings.given[index] ||
                           !has_effect(&settings, &options[index])))
    index++;
  if (index == count)
    try_text(checker, text);
  for (size_t i = 0; index < count && options[index].choices[i]; i++) {
    char *longer = text_format("%s:%s=%s", text, options[index].name, options[index].choices[i]);
    if (strcmp(options[index].choices[i], "auto") != 0)
      try_choices(checker, longer, index + 1);
    free(longer);
  }
}

bool check_collector(const char *text, uint64_t seed, FILE *output, struct check_totals *totals,
                     struct error *error) {
  struct settings settings;
  struct checker checker = {collector_parse(text, &settings, error), seed, output};
  if (!checker.collector)
    return false;
  try_choices(&checker, text, 0);
  for (size_t i = 0; i < component_option_count(settings.component); i++) {
    const struct option_spec *option = &settings.component->options[i];
    char *least = text_format("%s:%s=%.0f", text, option->name, option->minimum);
    if (option->type != OPTION_CHOICE && !settings.given[i] &&
        settings.values[i] != option->minimum && has_effect(&settings, option))
      try_text(&checker, least);
    free(least);
  }
  size_t count = checker.totals.configurations;
  fprintf(output, "%-7s %s (%zu configuration%s%s)\n",
          checker.totals.failed ? "FAILED"
          : count               ? "ok"
                                : "skipped",
          text, count, count == 1 ? "" : "s", count ? "" : " that this machine can run");
  fflush(output);
  totals->configurations += count;
  totals->passed += checker.totals.passed;
  totals->failed += checker.totals.failed;
  return true;
}
