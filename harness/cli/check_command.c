#include "harness/cli/command.h"

#include "harness/check/check.h"
#include "harness/measure/load/load.h"
#include "harness/measure/plan/choice.h"

static void add_all(struct texts *collectors, bool only_loaded) {
  for (size_t i = 0; collector_table[i]; i++)
    if (!only_loaded || loaded_file_of(&collector_table[i]->about))
      LIST_ADD(collectors, collector_table[i]->about.name);
}

static bool choose_collectors(const struct arguments *arguments, struct texts *collectors,
                              struct error *error) {
  struct texts named = argument_items(arguments, "collector");
  if (named.count == 0)
    add_all(collectors, argument(arguments, "load"));
  FOR_EACH (name, named)
    if (name_equals(name, "all"))
      add_all(collectors, false);
    else if (collector_choose(&(struct collector_choice){0}, name, error))
      LIST_ADD(collectors, name);
    else
      return false;
  return true;
}

static enum exit_status check(const struct arguments *arguments, struct error *error) {
  struct checker checker = {.output = stdout};
  struct texts collectors = {0};
  if (!(parse_integer(argument(arguments, "seed") ?: "1", 0, INT64_MAX, &checker.seed, error) ||
        FAIL_IN(error, "--seed")) ||
      !load_named_files(arguments, error) || !choose_collectors(arguments, &collectors, error))
    return EXIT_BAD_INPUT;
  FOR_EACH (collector, collectors)
    check_collector(&checker, collector);
  for (size_t i = 0; !argument(arguments, "collector") && workload_table[i]; i++)
    if (loaded_file_of(&workload_table[i]->about))
      check_workload(&checker, workload_table[i]);
  printf("%zu passed, %zu failed, with seed %" PRIu64 "\n", checker.passed, checker.failed,
         checker.seed);
  return checker.failed ? EXIT_CASE_FAILED : EXIT_OK;
}

const struct command check_command = {
    "check",
    "",
    0,
    0,
    "test that collectors are correct, with each combination of options",
    "gclab check -c dfs,mark-sweep:alloc=free-list --seed 7",
    {
        {"collector", 'c', "COLLECTOR",
         "a comma list; given options stay fixed (all, or all that is loaded)", true},
        {"seed", 0, "N", "for the random graphs and mutations (1)"},
        LOAD_FLAG,
        {"sanitize", 0, NULL, "build the loaded files with AddressSanitizer, UBSan and assertions"},
    },
    check,
};
