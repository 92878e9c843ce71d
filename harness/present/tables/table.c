#include "harness/present/tables/table.h"

struct table *table_create(const char *title) {
  struct table *table = pool_take(1, sizeof *table);
  table->title = pool_text(title);
  return table;
}

void table_add_headings(struct table *table, enum column_kind kind, const char *group,
                        const char *const *headings) {
  for (; *headings; headings++) {
    table->columns = pool_grow(table->columns, table->column_count, &table->column_capacity,
                               sizeof *table->columns);
    table->columns[table->column_count++] =
        (struct table_column){pool_text(group), pool_text(*headings), kind};
    table->has_groups |= group != NULL;
  }
}

static struct table_cell *add_cell(struct table *table, const char *text, double value) {
  table->cells =
      pool_grow(table->cells, table->cell_count, &table->cell_capacity, sizeof *table->cells);
  table->cells[table->cell_count] = (struct table_cell){text, value, STYLE_PLAIN};
  return &table->cells[table->cell_count++];
}

struct table_cell *table_add_text(struct table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = pool_vformat(format, arguments);
  va_end(arguments);
  return add_cell(table, text, NAN);
}

struct table_cell *table_add_number(struct table *table, double value, const char *text) {
  return add_cell(table, pool_text(text), value);
}

void table_end_row(struct table *table) {
  while (table->cell_count % table->column_count != 0)
    add_cell(table, "", NAN);
}

size_t table_group_span(const struct table *table, size_t column) {
  const char *group = table->columns[column].group;
  size_t end = column + 1;
  while (group && end < table->column_count && texts_are_equal(table->columns[end].group, group))
    end++;
  return end - column;
}
