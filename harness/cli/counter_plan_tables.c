#include "harness/cli/counter_plan_tables.h"

#include "harness/measure/counters/plan.h"
#include "harness/present/tables/table.h"

static void add_counted(struct table *table, const struct counter_plan *plan, size_t metric) {
  struct statistic choice = counter_plan_describe(plan, metric);
  const struct planned_metric *entry = &plan->metrics[metric];
  table_add_texts(table, choice.event, entry->source->name);
  table_add_text(table, "%d", entry->pass + 1);
  bool is_suspect = choice.suspect;
  table_add_text(table, "%s%s%s", entry->stand_in ? "stand-in" : "",
                 entry->stand_in && is_suspect ? ", " : "", is_suspect ? "suspect" : "");
  if (entry->stand_in)
    table_add_note(table, "%s is a stand-in: %s.", entry->name, entry->stand_in);
}

static void add_uncounted(struct table *table, const struct counter_plan *plan, size_t metric) {
  const struct planned_metric *entry = &plan->metrics[metric];
  table_add_texts(table, "-", "-", "-", "not counted");
  if (!entry->reason.message[0] || strcmp(entry->reason.message, plan->problem.message) == 0)
    table_add_note(table, "No hardware counters: %s.", plan->problem.message);
  else
    table_add_note(table, "%s is not counted: %s.", entry->name, entry->reason.message);
}

static void add_expectation(struct table *table, const struct counter_plan *plan, size_t index) {
  const struct expectation *expectation = &expectations[index];
  double measured = plan->per_step[index];
  bool is_met = expectation_is_met(expectation, measured);
  table_add_texts(table, plan->metrics[expectation->metric].name,
                  microbenchmark_step_names[expectation->microbenchmark]);
  table_add_text(table, "%g to %g", expectation->least, expectation->most);
  table_add_text(table, "%s", format_number(measured));
  const char *verdict = isnan(measured)                 ? "not checked"
                        : is_met                        ? "ok"
                        : measured < expectation->least ? "too few"
                                                        : "too many";
  table_add_text(table, "%s", verdict)->style = is_met ? STYLE_PLAIN : STYLE_BAD;
  if (isnan(measured))
    table_add_note(table, "not checked: the loop needs more memory, or the sizes of L1 and L2.");
  if (!is_met)
    table_add_note(table, "An event outside a range is still counted, but its figures are marked "
                          "as suspect. By default a run sets the model's beside them.");
}

static void print_self_test(const struct counter_plan *plan) {
  struct table *table = table_create("Self-test, on loops whose counts are known");
  table_add_columns(table, COLUMN_TEXT, "metric", "for each");
  table_add_columns(table, COLUMN_NUMBER, "expected", "measured");
  table_add_columns(table, COLUMN_TEXT, "verdict");
  for (size_t i = 0; i < EXPECTATIONS; i++)
    if (expectation_applies(&expectations[i], plan))
      add_expectation(table, plan, i);
  if (table_rows(table) > 0)
    table_print_spaced(table);
}

void counter_plan_print(const struct counter_plan *plan) {
  struct table *table = table_create("Hardware counters");
  table_add_columns(table, COLUMN_TEXT, "metric", "event", "via");
  table_add_columns(table, COLUMN_NUMBER, "pass");
  table_add_columns(table, COLUMN_TEXT, "note");
  for (size_t i = 0; i < plan->metric_count; i++) {
    table_add_texts(table, plan->metrics[i].name);
    if (plan->metrics[i].pass == NO_PASS)
      add_uncounted(table, plan, i);
    else
      add_counted(table, plan, i);
    table_end_row(table);
  }
  if (counter_plan_counts_any(plan, STANDARD_METRICS) && counter_plan_problem(plan))
    table_add_note(table, "No misses from the hardware: %s.", counter_plan_problem(plan));
  if (plan->papi_problem.message[0])
    table_add_note(table, "%s. Meanwhile gclab calls perf_event_open itself.",
                   plan->papi_problem.message);
  table_print(table, stdout);
  print_self_test(plan);
}
