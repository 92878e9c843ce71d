#include "harness/present/tables/result_tables.h"

#include "harness/present/tables/row.h"

// A planned case that was not run is listed as a case whose reason points to this very text.
static const char not_run[] = "planned, but not run";

static const char *status_text(const struct result_case *entry) {
  return entry->reason == not_run ? "missing" : case_status_names[entry->status];
}

// The cases of a group that have the same status and reason share a row.
static void add_problems(struct table *table, struct cases group) {
  struct case_groups problems = {0};
  FOR_EACH (entry, group)
    if (!case_is_ok(entry))
      ADD_UNDER_KEY(&problems,
                    pool_format("%s %s", status_text(entry), text_or_empty(entry->reason)), entry);
  FOR_EACH (alike, problems) {
    const struct result_case *entry = alike.items[0];
    table_add_texts(table, group_label(&entry->spec), texts_joined(cases_collectors(alike), ", "));
    table_add_text(table, "%s", status_text(entry))->style =
        case_has_failed(entry) ? STYLE_BAD : STYLE_PLAIN;
    table_add_text(table, "%s", text_or_empty(entry->reason));
  }
}

static struct cases cases_not_run(const struct result *result) {
  struct cases cases = {0};
  if (IS_PRESENT(result->context.shard))
    return cases; // What one shard lacks is not missing, because it belongs to another shard.
  FOR_EACH (spec, result_missing_cases(result)) {
    struct result_case *entry = pool_take(1, sizeof *entry);
    *entry = (struct result_case){spec, CASE_SKIPPED, not_run};
    LIST_ADD(&cases, entry);
  }
  return cases;
}

struct table *problems_table(const struct result *result) {
  struct table *table = table_create("Cases without figures");
  table_add_columns(table, COLUMN_TEXT, "workload", "collectors", "status", "reason");
  struct cases cases = cases_not_run(result);
  FOR_EACH (entry, result->cases)
    LIST_ADD(&cases, entry);
  FOR_EACH (group, cases_grouped(cases))
    add_problems(table, group);
  return table;
}

struct table_list result_tables(const struct result *result) {
  struct table_list list = {0};
  FOR_EACH (group, cases_grouped(result->cases)) {
    workload_tables_add(&list, group);
    if (LIST_ANY(entry, group, has_several_types(entry, group_phases(group)->use)))
      types_table_add(&list, group, group_phases(group)->use);
  }
  appel_tables_add(&list, result);
  const struct table *problems = problems_table(result);
  if (table_rows(problems) > 0)
    LIST_ADD(&list, problems);
  return list;
}

void result_print(const struct result *result) {
  FOR_EACH (note, result_legend(result))
    print_wrapped(stdout, 0, 2, note);
  FOR_EACH (table, result_tables(result))
    table_print_spaced(table);
  putchar('\n');
}
