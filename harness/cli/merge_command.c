#include "harness/cli/command.h"
#include "harness/measure/plan/choice.h"
#include "harness/result/cases.h"
#include "harness/result/differences.h"
#include "harness/result/result_file.h"

static bool read_and_merge(const struct arguments *arguments, struct result *merged,
                           struct error *error) {
  size_t count = arguments->operands.count;
  struct result *parts = pool_take(count, sizeof *parts);
  for (size_t i = 0; i < count; i++)
    if (!result_read_as_stored(arguments->operands.items[i], &parts[i], error))
      return false;
  return results_merge(&built_in_catalogue, parts, arguments->operands.items, count, merged, error);
}

static enum exit_status report(const struct result *merged, const char *path, struct error *error) {
  path = path_is_standard_stream(path) ? "standard output" : path;
  struct case_specs missing = result_missing_cases(merged);
  size_t count = missing.count;
  FOR_EACH_POINTER (spec, missing)
    print_warning("missing: %s", case_label(spec));
  if (count > 0)
    return FAIL_WITH(EXIT_CASE_FAILED, error,
                     "wrote %s without %zu planned case%s; run or resume their shards", path, count,
                     count == 1 ? "" : "s");
  fprintf(stderr, "Merged %zu cases into %s\n", merged->cases.count, path);
  return EXIT_OK;
}

static bool check_output(const char *path, bool force, struct error *error) {
  if (!path)
    return FAIL(error, "merge needs -o FILE, or -o - for standard output");
  return may_replace(path, OUTPUT_RESULT, force, error) && file_claim(path, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  const char *path = argument(arguments, "output");
  if (!check_output(path, argument(arguments, "force") != NULL, error))
    return EXIT_BAD_INPUT;
  struct result merged;
  if (!read_and_merge(arguments, &merged, error) || !result_write(&merged, path, error))
    return EXIT_BAD_INPUT;
  return report(&merged, path, error);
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
