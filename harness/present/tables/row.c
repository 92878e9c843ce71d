#include "harness/present/tables/row.h"

const char *phase_label(enum phase phase) {
  static const char *const labels[PHASE_COUNT] = {[PHASE_TRAVERSE_AFTER] = "traverse after",
                                                  [PHASE_COLLECT_AGED] = "collect aged",
                                                  [PHASE_TRAVERSE_AGED] = "traverse aged"};
  return labels[phase] ?: phase_names[phase];
}

const char *phase_heading(const struct result_case *entry, enum phase phase) {
  return pool_format("%s, per %s", phase == PHASE_TRAVERSE_AFTER ? "traverse" : phase_label(phase),
                     case_divisor_name(entry, phase));
}

struct table *start_table(struct table_list *list, struct cases cases, const char *topic) {
  const char *title = pool_format("%s: %s", group_label(&cases.items[0]->spec), topic);
  struct table *table = table_create(title);
  LIST_ADD(list, table);
  FOR_EACH (entry, cases)
    if (work_elsewhere(entry))
      table_add_note(table, "%s", work_elsewhere_sentence(entry));
  return table;
}

void add_name(struct row row, const char *heading, const char *name) {
  if (row.is_first)
    table_add_columns(row.table, COLUMN_TEXT, heading);
  table_add_text(row.table, "%s", name);
}

struct row start_row(struct table *table, const struct result_case *entry) {
  struct row row = {table, .is_first = table->columns.count == 0};
  add_name(row, "collector", entry->spec.collector);
  return row;
}

void declare_column(struct row row, const char *group, const char *heading) {
  if (row.is_first)
    table_add_group(row.table, group, heading);
}

struct table_cell *add_figure(struct row row, const char *group, const char *heading, double value,
                              const char *(*format)(double)) {
  declare_column(row, group, heading);
  return table_add_number(row.table, value, format(value));
}

struct table_cell *table_add_with_caveat(struct table *table, const char *text, const char *name,
                                         const struct statistic *statistic) {
  const char *caveat = statistic_caveat(statistic);
  if (caveat)
    table_add_note(table, "%s%s is %s", name, statistic->suspect ? " (?)" : "", caveat);
  return table_add_text(table, "%s%s", text, statistic->suspect ? "?" : "");
}

void add_list_note(struct table *table, const char *opening, struct texts items) {
  if (items.count > 0)
    table_add_note(table, "%s: %s", opening, texts_joined(items, ", "));
}

void add_spread(struct row row, const char *group, const struct statistic *statistic) {
  struct interval interval = statistic_interval(statistic);
  double median = value_of(statistic->median);
  double share = median > 0 ? fmax(median - interval.low, interval.high - median) / median : NAN;
  const char *text = share < 9.995 ? pool_format("%.0f%%", share * 100) : ">999%";
  declare_column(row, group, "+/-");
  table_add_number(row.table, share, isnan(share) ? "-" : text)->style = STYLE_FAINT;
}
