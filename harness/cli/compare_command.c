#include "harness/cli/command.h"
#include "harness/measure/plan/choice.h"
#include "harness/present/export/export.h"
#include "harness/present/tables/result_tables.h"
#include "harness/result/result_file.h"

// A bare 0.5 could mean half a percent or a half, so the sign is needed.
static bool parse_limit(const char *text, double *share, struct error *error) {
  size_t length = strcspn(text, " %");
  double percent = 0;
  bool ok = parse_real(pool_format("%.*s", (int)length, text), 0, 1e6, &percent, error);
  const char *unit = text + length + strspn(text + length, " ");
  if (!ok || (strcmp(unit, "%") != 0 && (*unit || percent != 0)))
    return FAIL(error, "--fail-above: expected a percentage such as 5%%, found '%s'", text);
  *share = fabs(percent) / 100; // "-0%" is shown as 0%
  return true;
}

static bool read_request(const struct arguments *arguments, struct comparison_request *request,
                         struct error *error) {
  const char *limit = argument(arguments, "fail-above");
  *request =
      (struct comparison_request){&built_in_catalogue, argument(arguments, "baseline"),
                                  argument(arguments, "metric"), argument(arguments, "phase"), NAN};
  if (arguments->operands.count == 1 && limit)
    return FAIL(error, "--fail-above needs two results: the old one, then the new one");
  if (arguments->operands.count == 2 && request->baseline)
    return FAIL(error, "--baseline is for one result; of two, the first is the baseline");
  return !limit || parse_limit(limit, &request->limit_share, error);
}

static bool compare(const struct arguments *arguments, struct comparison *comparison,
                    struct error *error) {
  struct comparison_request request;
  struct result first, second;
  if (!read_request(arguments, &request, error) ||
      !result_read(arguments->operands.items[0], &first, error))
    return false;
  if (arguments->operands.count == 1)
    return compare_collectors(&first, &request, comparison, error);
  return result_read(arguments->operands.items[1], &second, error) &&
         compare_results(&first, &second, &request, comparison, error);
}

static enum exit_status judge(const struct comparison *comparison, struct error *error) {
  const struct gate *gate = &comparison->gate;
  if (gate->outcome == GATE_FAILED) {
    size_t failures = gate->failures.count;
    if (gate->reason)
      error_set(error, "the gate failed: %s", gate->reason);
    else
      error_set(error, "the gate failed, for %zu reason%s", failures, failures == 1 ? "" : "s");
    return EXIT_CASE_FAILED;
  }
  if (comparison->compared.count > 0)
    return EXIT_OK;
  return FAIL_WITH(EXIT_BAD_INPUT, error,
                   "nothing could be compared: no case has a match that is ok");
}

static enum exit_status run(const struct arguments *arguments, struct error *error) {
  struct comparison comparison;
  if (!compare(arguments, &comparison, error))
    return EXIT_BAD_INPUT;
  if (argument(arguments, "json"))
    export_comparison(&comparison, stdout);
  else
    comparison_print(&comparison);
  fflush(stdout); // so that the warnings come last, where they are seen
  FOR_EACH (warning, comparison.warnings)
    print_warning("%s", warning);
  return judge(&comparison, error);
}

const struct command compare_command = {
    .name = "compare",
    .operands = "A.json [B.json]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "compare collectors with a baseline, or a new result with an old one",
    .example = "gclab compare old.json new.json --fail-above 5%",
    .flags = {{"baseline", 0, "COLLECTOR", "in one result, the collector to compare with (cheney)"},
              {"metric", 0, "NAME",
               "time, l1d_misses, model.estimated_cycles, hardware.cycles, ..."},
              {"phase", 0, "NAME", "compare this phase only"},
              {"fail-above", 0, "PERCENT",
               "exit with 1 if the model's misses or estimated cycles, or --metric, rose more"},
              {"json", 0, NULL, "print JSON instead of tables"}},
    .run = run,
};
