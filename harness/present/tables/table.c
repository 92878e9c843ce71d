#include "harness/present/tables/table.h"

struct table *table_create(const char *title) {
  struct table *table = pool_take(1, sizeof *table);
  table->title = pool_text(title);
  return table;
}

void table_add_headings(struct table *table, enum column_kind kind, const char *group,
                        const char *const *headings) {
  for (; *headings; headings++) {
    LIST_ADD(&table->columns, (struct table_column){pool_text(group), pool_text(*headings), kind});
    table->has_groups |= group != NULL;
  }
}

struct table_cell *table_add_number(struct table *table, double value, const char *text) {
  LIST_ADD(&table->cells, (struct table_cell){pool_text(text), value, STYLE_PLAIN});
  return &table->cells.items[table->cells.count - 1];
}

void table_add_cells(struct table *table, const char *const *texts) {
  for (; *texts; texts++)
    table_add_number(table, NAN, *texts);
}

void table_end_row(struct table *table) {
  while (table->cells.count % table->columns.count != 0)
    table_add_texts(table, "");
}

size_t table_group_span(const struct table *table, size_t column) {
  const char *group = table->columns.items[column].group;
  size_t end = column + 1;
  while (group && end < table->columns.count &&
         texts_are_equal(table->columns.items[end].group, group))
    end++;
  return end - column;
}
