#include "harness/counters/plan.h"

#include "harness/support/table.h"

#include <string.h>

static void add_counted(struct table *table, const struct counter_plan *plan, size_t metric) {
  json_t *description = counter_plan_describe(plan, metric);
  const struct metric *entry = &plan->metrics[metric];
  table_add_text(table, "%s", json_string_value(json_object_get(description, "event")));
  table_add_text(table, "%s", entry->source->name);
  table_add_text(table, "%d", entry->pass + 1);
  if (entry->stand_in) {
    table_add_text(table, "stand-in");
    table_add_note(table, "%s is a stand-in: %s.", entry->name, entry->stand_in);
  }
  json_decref(description);
}

static void add_uncounted(struct table *table, const struct counter_plan *plan, size_t metric) {
  const struct metric *entry = &plan->metrics[metric];
  for (int column = 0; column < 3; column++)
    table_add_text(table, "-");
  table_add_text(table, "not counted");
  if (!entry->reason.message[0] || strcmp(entry->reason.message, plan->problem.message) == 0)
    table_add_note(table, "No hardware counters: %s.", plan->problem.message);
  else
    table_add_note(table, "%s is not counted: %s.", entry->name, entry->reason.message);
}

void counter_plan_print(const struct counter_plan *plan) {
  struct table *table = table_create("Hardware counters");
  table_add_column(table, "metric", COLUMN_TEXT);
  table_add_column(table, "event", COLUMN_TEXT);
  table_add_column(table, "via", COLUMN_TEXT);
  table_add_column(table, "pass", COLUMN_NUMBER);
  table_add_column(table, "note", COLUMN_TEXT);
  for (size_t i = 0; i < plan->metric_count; i++) {
    table_add_text(table, "%s", plan->metrics[i].name);
    if (plan->metrics[i].pass == NO_PASS)
      add_uncounted(table, plan, i);
    else
      add_counted(table, plan, i);
    table_end_row(table);
  }
  if (counter_plan_papi_problem(plan))
    table_add_note(table, "%s. Meanwhile gclab calls perf_event_open itself.",
                   counter_plan_papi_problem(plan));
  table_print(table, stdout);
  table_destroy(table);
}
