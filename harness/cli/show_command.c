#include "harness/cli/command.h"
#include "harness/present/export/export.h"
#include "harness/present/tables/result_tables.h"
#include "harness/result/result_file.h"

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct result result;
  if (!result_read(arguments->operands.items[0], &result, error))
    return EXIT_BAD_INPUT;
  if (argument(arguments, "json")) {
    export_verdicts(&result, stdout);
    return EXIT_OK;
  }
  if (!argument(arguments, "summary"))
    result_print(&result);
  summary_print(&result);
  return EXIT_OK;
}

const struct command show_command = {
    .name = "show",
    .operands = "RESULT.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "print a result's tables and summary",
    .example = "gclab show result.json",
    .flags = {{"summary", 0, NULL, "print only the summary, without the tables"},
              {"json", 0, NULL, "print the verdicts as JSON instead"}},
    .run = run,
};
