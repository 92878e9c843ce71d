#include "base/output_file.h"
#include "base/streams.h"
#include "base/terminal.h"
#include "harness/cli/command.h"
#include "harness/result/merge.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <unistd.h>

static json_t *read_and_merge(const struct arguments *arguments, struct error *error) {
  json_t *parts = json_array();
  bool ok = true;
  for (size_t i = 0; i < arguments->operand_count && ok; i++)
    ok = json_array_append_new(parts, result_read(arguments->operands[i], error)) == 0;
  json_t *merged = ok ? results_merge(parts, arguments->operands, error) : NULL;
  json_decref(parts);
  return merged;
}

static enum exit_status report(const json_t *merged, const char *path, struct error *error) {
  path = path_is_standard_stream(path) ? "standard output" : path;
  json_t *missing = result_missing_cases(merged);
  size_t count = json_array_size(missing);
  for (size_t i = 0; i < count; i++) {
    char *label = case_label(json_array_get(missing, i));
    print_warning("missing: %s", label);
    free(label);
  }
  json_decref(missing);
  if (count > 0) {
    error_set(error, "wrote %s without %zu planned case%s; run or resume their shards", path, count,
              count == 1 ? "" : "s");
    return EXIT_CASE_FAILED;
  }
  fprintf(stderr, "Merged %zu cases into %s\n", json_array_size(value_at(merged, "cases")), path);
  return EXIT_OK;
}

static bool check_output(const char *path, bool may_replace, struct error *error) {
  if (!path)
    return FAIL(error, "merge needs -o FILE, or -o - for standard output");
  return may_replace || path_is_stream(path) || access(path, F_OK) != 0 ||
         FAIL(error, "%s exists; choose another name, or replace it with --force", path);
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  const char *path = argument(arguments, "output");
  if (!check_output(path, argument(arguments, "force") != NULL, error))
    return EXIT_BAD_INPUT;
  json_t *merged = read_and_merge(arguments, error);
  enum exit_status status =
      merged && result_write(merged, path, error) ? report(merged, path, error) : EXIT_BAD_INPUT;
  json_decref(merged);
  return status;
}

const struct command merge_command = {
    .name = "merge",
    .operands = "PART.json... -o FILE",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "join the results of a sharded run",
    .example = "gclab merge part-1.json part-2.json -o whole.json",
    .flags = {{"output", 'o', "FILE", "where to write the joined result, or - for standard output"},
              {"force", 0, NULL, "replace that file if it exists"}},
    .run = run,
};
