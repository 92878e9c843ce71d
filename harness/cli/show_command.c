#include "harness/cli/command.h"
#include "harness/present/tables/summary.h"
#include "harness/result/result_file.h"

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct result result;
  if (!result_read(arguments->operands[0], &result, error))
    return EXIT_BAD_INPUT;
  result_print(&result);
  return EXIT_OK;
}

const struct command show_command = {
    .name = "show",
    .operands = "RESULT.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "print a result's tables and findings",
    .example = "gclab show result.json",
    .run = run,
};
