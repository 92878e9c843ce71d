#include "base/parse.h"
#include "base/terminal.h"
#include "harness/cli/command.h"
#include "harness/result/compare/compare.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A bare 0.5 could mean half a percent or a half, so the sign is needed.
static bool parse_limit(const char *text, double *share, struct error *error) {
  size_t length = strcspn(text, " %");
  char *number = text_format("%.*s", (int)length, text);
  double percent = 0;
  bool ok = parse_real(number, 0, 1e6, &percent, error);
  free(number);
  const char *unit = text + length + strspn(text + length, " ");
  if (!ok || (strcmp(unit, "%") != 0 && (*unit || percent != 0)))
    return FAIL(error, "--fail-above: expected a percentage such as 5%%, found '%s'", text);
  *share = percent / 100;
  return true;
}

static bool read_request(const struct arguments *arguments, struct comparison_request *request,
                         struct error *error) {
  const char *limit = argument(arguments, "fail-above");
  *request =
      (struct comparison_request){argument(arguments, "baseline"), argument(arguments, "metric"),
                                  argument(arguments, "phase"), NAN};
  if (arguments->operand_count == 1 && limit)
    return FAIL(error, "--fail-above needs two results: the old one, then the new one");
  if (arguments->operand_count == 2 && request->baseline)
    return FAIL(error, "--baseline is for one result; of two, the first is the baseline");
  return !limit || parse_limit(limit, &request->limit_share, error);
}

static json_t *compare(const struct arguments *arguments, struct error *error) {
  struct comparison_request request;
  if (!read_request(arguments, &request, error))
    return NULL;
  json_t *first = result_read(arguments->operands[0], error), *second = NULL, *comparison = NULL;
  if (first && arguments->operand_count == 1)
    comparison = compare_collectors(first, &request, error);
  else if (first)
    second = result_read(arguments->operands[1], error);
  if (second)
    comparison = compare_results(first, second, &request, error);
  json_decref(first);
  json_decref(second);
  return comparison;
}

static enum exit_status judge(const json_t *comparison, struct error *error) {
  const json_t *gate = value_at(comparison, "gate");
  size_t failures = json_array_size(value_at(gate, "failures"));
  if (json_is_false(value_at(gate, "passed"))) {
    if (value_at(gate, "reason"))
      error_set(error, "the gate failed: %s", text_at(gate, "reason"));
    else
      error_set(error, "the gate failed, for %zu reason%s", failures, failures == 1 ? "" : "s");
    return EXIT_CASE_FAILED;
  }
  if (json_array_size(value_at(comparison, "comparisons")) > 0)
    return EXIT_OK;
  error_set(error, "nothing could be compared: no case has a match that is ok");
  return EXIT_BAD_INPUT;
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  json_t *comparison = compare(arguments, error);
  if (!comparison)
    return EXIT_BAD_INPUT;
  if (argument(arguments, "json")) {
    json_dumpf(comparison, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    putchar('\n');
  } else {
    comparison_print(comparison);
  }
  fflush(stdout); // so that the warnings come last, where they are seen
  const json_t *warnings = value_at(comparison, "warnings");
  for (size_t i = 0; i < json_array_size(warnings); i++)
    print_warning("%s", json_string_value(json_array_get(warnings, i)));
  enum exit_status status = judge(comparison, error);
  json_decref(comparison);
  return status;
}

const struct command compare_command = {
    .name = "compare",
    .operands = "A.json [B.json]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "compare collectors with a baseline, or a new result with an old one",
    .example = "gclab compare old.json new.json --fail-above 5%",
    .flags = {{"baseline", 0, "COLLECTOR", "in one result, the collector to compare with (cheney)"},
              {"metric", 0, "NAME", "time, l1d_misses, model.l2_misses, hardware.cycles, ..."},
              {"phase", 0, "NAME", "compare this phase only"},
              {"fail-above", 0, "PERCENT",
               "exit with 1 if the model's misses, or --metric, rose more"},
              {"json", 0, NULL, "print JSON instead of tables"}},
    .run = run,
};
