#include "harness/present/tables/summary.h"

#include "base/terminal.h"
#include "harness/present/tables/summary_parts.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <string.h>

static bool share_a_problem(const json_t *a, const json_t *b) {
  return strcmp(text_at(a, "status"), text_at(b, "status")) == 0 &&
         strcmp(text_at(a, "reason"), text_at(b, "reason")) == 0;
}

// Cases of one workload with the same status and reason share a row.
static void add_problems(struct table *table, const json_t *group) {
  json_t *left = json_copy((json_t *)group);
  while (json_array_size(left) > 0) {
    const json_t *entry = json_array_get(left, 0); // `group` keeps it alive
    char *names = NULL, *label = group_label(entry);
    for (size_t i = json_array_size(left); i-- > 0;) {
      if (!share_a_problem(entry, json_array_get(left, i)))
        continue;
      char *later = names;
      names = text_format("%s%s%s", text_at(json_array_get(left, i), "collector"),
                          later ? ", " : "", later ? later : "");
      free(later);
      json_array_remove(left, i);
    }
    if (!case_is_ok(entry)) {
      const char *status = value_at(entry, "status") ? text_at(entry, "status") : "missing";
      table_add_text(table, "%s", label);
      table_add_text(table, "%s", names);
      table_add_text(table, "%s", status)->style = case_has_failed(entry) ? STYLE_BAD : STYLE_PLAIN;
      table_add_text(table, "%s",
                     value_at(entry, "status") ? text_at(entry, "reason") : "planned, but not run");
    }
    free(names);
    free(label);
  }
  json_decref(left);
}

static struct table *problems_table(const json_t *result) {
  struct table *table = table_create("Cases without figures");
  static const char *const headings[] = {"workload", "collectors", "status", "reason"};
  for (size_t i = 0; i < COUNT_OF(headings); i++)
    table_add_column(table, headings[i], COLUMN_TEXT);
  // What one shard lacks is not missing: it belongs to another.
  json_t *cases = value_at(result, "context.shard") ? json_array() : result_missing_cases(result);
  json_array_extend(cases, value_at(result, "cases"));
  json_t *groups = cases_grouped(cases);
  for (size_t i = 0; i < json_array_size(groups); i++)
    add_problems(table, json_array_get(groups, i));
  json_decref(groups);
  json_decref(cases);
  return table;
}

struct summary summary_create(const json_t *result) {
  struct summary summary = {.findings = findings_table(result),
                            .problems = problems_table(result),
                            .legend = legend_table(result)};
  json_t *groups = result_groups(result);
  for (size_t i = 0; i < json_array_size(groups); i++)
    workload_tables_add(&summary.tables, json_array_get(groups, i));
  json_decref(groups);
  if (result_has_paper(result, "appel-bendiksen"))
    appel_tables_add(&summary.tables, result);
  return summary;
}

void summary_destroy(struct summary *summary) {
  table_destroy(summary->findings);
  table_list_destroy(&summary->tables);
  table_destroy(summary->problems);
  table_destroy(summary->legend);
}

// As a list under each workload, which leaves the answers more room than a third column would.
static void print_findings(const struct table *findings) {
  size_t width = 0;
  for (size_t row = 0; row < table_rows(findings); row++)
    width = size_max(width, strlen(table_cell(findings, row, 1)->text));
  printf("\n%s\n", findings->title);
  const char *last_workload = "";
  for (size_t row = 0; row < table_rows(findings); row++) {
    const char *workload = table_cell(findings, row, 0)->text;
    if (strcmp(workload, last_workload) != 0)
      print_wrapped(stdout, 0, 0, workload);
    last_workload = workload;
    char *line = text_format("%-*s  %s", (int)width, table_cell(findings, row, 1)->text,
                             table_cell(findings, row, 2)->text);
    print_wrapped(stdout, 2, width + 4, line);
    free(line);
  }
}

void result_print(const json_t *result) {
  struct summary summary = summary_create(result);
  for (size_t i = 0; i < summary.legend->note_count; i++)
    print_wrapped(stdout, 0, 2, summary.legend->notes[i]);
  for (size_t i = 0; i < summary.tables.count; i++) {
    putchar('\n');
    table_print(summary.tables.tables[i], stdout);
  }
  if (table_rows(summary.problems) > 0) {
    putchar('\n');
    table_print(summary.problems, stdout);
  }
  if (table_rows(summary.findings) > 0)
    print_findings(summary.findings);
  summary_destroy(&summary);
}
