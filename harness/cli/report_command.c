#include "harness/cli/command.h"

#include "harness/present/report/report.h"
#include "harness/result/result_file.h"

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct plot_options options = {.format = "svg",
                                 .every_group = argument(arguments, "every-setting") != NULL,
                                 .force = argument(arguments, "force") != NULL};
  const char *path = arguments->operands.items[0], *output = argument(arguments, "output");
  struct result result;
  if (!plot_parse_kinds(argument_items(arguments, "kind"), &options.kinds, error) ||
      !result_read(path, &result, error))
    return EXIT_BAD_INPUT;
  if (!output && path_is_stream(path))
    output = STANDARD_STREAM;
  const char *report_path = output ?: path_with_ending(path, ".html");
  bool done = report_write(&result, &options, NULL, report_path, error);
  if (done && !path_is_stream(report_path))
    puts(report_path);
  return done ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command report_command = {
    .name = "report",
    .operands = "RESULT.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "write a result's summary, figures and tables as one HTML file",
    .example = "gclab report result.json -o report.html",
    .flags = {{"output", 'o', "FILE",
               "where it goes, or - for standard output (default: RESULT.html)"},
              {"kind", 'k', "NAME,...", "only these figures, as for 'gclab plot'", .repeats = true},
              {"every-setting", 0, NULL, "figures for each size and heap, not one for a workload"},
              FORCE_FLAG},
    .run = run,
};
