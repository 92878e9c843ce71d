#include "harness/cli/command.h"

#include "base/parse.h"
#include "harness/check/check.h"

#include <inttypes.h>
#include <stdlib.h>

// With no totals, only sees that every name is a collector's.
static bool check_list(const char *list, uint64_t seed, struct check_totals *totals,
                       struct error *error) {
  char **texts = split_text(list, ',');
  bool valid = true;
  for (char **text = texts; valid && *text; text++) {
    struct settings settings;
    if (!name_equals(*text, "all"))
      valid = totals ? check_collector(*text, seed, stdout, totals, error)
                     : collector_parse(*text, &settings, error) != NULL;
    for (size_t i = 0; totals && name_equals(*text, "all") && collector_table[i]; i++)
      check_collector(collector_table[i]->about.name, seed, stdout, totals, error);
  }
  free(texts);
  return valid;
}

static enum exit_status check(const struct arguments *arguments, struct error *error) {
  uint64_t seed = 1;
  if (argument(arguments, "seed") &&
      !parse_integer(argument(arguments, "seed"), 0, INT64_MAX, &seed, error)) {
    error_prefix(error, "--seed");
    return EXIT_BAD_INPUT;
  }
  for (size_t i = 0; argument_at(arguments, "collector", i); i++)
    if (!check_list(argument_at(arguments, "collector", i), seed, NULL, error))
      return EXIT_BAD_INPUT;
  struct check_totals totals = {0};
  if (!argument(arguments, "collector"))
    check_list("all", seed, &totals, error);
  for (size_t i = 0; argument_at(arguments, "collector", i); i++)
    check_list(argument_at(arguments, "collector", i), seed, &totals, error);
  printf("%zu passed, %zu failed, with seed %" PRIu64 "\n", totals.passed, totals.failed, seed);
  return totals.failed ? EXIT_CASE_FAILED : EXIT_OK;
}

const struct command check_command = {
    "check",
    "",
    0,
    0,
    "run the conformance suite on collectors, with every combination of their choices",
    "gclab check -c dfs,mark-sweep:alloc=free-list --seed 7",
    {
        {"collector", 'c', "COLLECTOR", "a comma list; options that are given stay fixed (all)",
         true},
        {"seed", 0, "N", "for the random graphs and mutations (1)"},
    },
    check,
};
