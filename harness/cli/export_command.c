#include "harness/cli/command.h"
#include "harness/present/export/export.h"
#include "harness/result/result_file.h"

static const char *const format_names[] = {"csv", "markdown", "latex", "gbench", NULL};
static const char *const format_endings[] = {".csv", ".md", ".tex", ".json"};
static void (*const exporters[])(const struct result *, FILE *) = {export_csv, export_markdown,
                                                                   export_latex, export_gbench};

static bool choose_format(const char *name, const char *path, size_t *format, struct error *error) {
  if (name)
    return parse_name(name, format_names, "format", format, error);
  const char *ending = strrchr(path, '.');
  for (*format = 0; ending && *format < COUNT_OF(format_endings); ++*format)
    if (name_equals(ending, format_endings[*format]))
      return true;
  return FAIL(error, "export needs --format csv, markdown, latex or gbench");
}

static bool export_to_file(const struct result *result, size_t format, const char *path,
                           struct error *error) {
  struct text_stream *stream = text_stream_begin();
  exporters[format](result, stream->out);
  return file_write_stream(path, stream, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  const char *path = argument(arguments, "output") ?: STANDARD_STREAM;
  size_t format = 0;
  if (!choose_format(argument(arguments, "format"), path, &format, error))
    return EXIT_BAD_INPUT;
  struct result result;
  bool ok = result_read(arguments->operands.items[0], &result, error) &&
            may_replace(path, OUTPUT_DERIVED, argument(arguments, "force"), error) &&
            export_to_file(&result, format, path, error);
  return ok ? EXIT_OK : EXIT_BAD_INPUT;
}

const struct command export_command = {
    .name = "export",
    .operands = "RESULT.json",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "write a result as CSV, Markdown, LaTeX or Google Benchmark's JSON",
    .example = "gclab export result.json --format csv -o result.csv",
    .flags = {{"format", 0, "csv|markdown|latex|gbench", "by default, what the ending of -o says"},
              {"output", 'o', "FILE", "where to write; by default, standard output"},
              FORCE_FLAG},
    .run = run,
};
