#include "harness/present/tables/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static char *copy(const char *text) {
  return text ? text_format("%s", text) : NULL;
}

struct table *table_create(const char *title) {
  struct table *table = memory_zeroed(1, sizeof *table);
  table->title = copy(title);
  return table;
}

void table_destroy(struct table *table) {
  if (!table)
    return;
  for (size_t i = 0; i < table->column_count; i++) {
    free(table->columns[i].group);
    free(table->columns[i].heading);
  }
  for (size_t i = 0; i < table->cell_count; i++)
    free(table->cells[i].text);
  for (size_t i = 0; i < table->note_count; i++)
    free(table->notes[i]);
  free(table->columns);
  free(table->cells);
  free(table->notes);
  free(table->title);
  free(table);
}

void table_add_column(struct table *table, const char *heading, enum column_kind kind) {
  table->columns = memory_resize(table->columns, table->column_count + 1, sizeof *table->columns);
  table->columns[table->column_count++] = (struct table_column){NULL, copy(heading), kind};
}

void table_add_grouped_column(struct table *table, const char *group, const char *heading) {
  table_add_column(table, heading, COLUMN_NUMBER);
  table->columns[table->column_count - 1].group = copy(group);
}

static struct table_cell *add_cell(struct table *table, char *text, double value) {
  table->cells =
      memory_grow(table->cells, &table->cell_capacity, table->cell_count + 1, sizeof *table->cells);
  table->cells[table->cell_count] = (struct table_cell){text, value, STYLE_PLAIN};
  return &table->cells[table->cell_count++];
}

struct table_cell *table_add_text(struct table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = text_vformat(format, arguments);
  va_end(arguments);
  return add_cell(table, text, NAN);
}

struct table_cell *table_add_number(struct table *table, double value, const char *text) {
  return add_cell(table, copy(text), value);
}

void table_end_row(struct table *table) {
  while (table->cell_count % table->column_count != 0)
    table_add_number(table, NAN, "");
}

void table_add_note(struct table *table, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *note = text_vformat(format, arguments);
  va_end(arguments);
  for (size_t i = 0; i < table->note_count; i++)
    if (strcmp(table->notes[i], note) == 0) {
      free(note);
      return;
    }
  table->notes = memory_resize(table->notes, table->note_count + 1, sizeof *table->notes);
  table->notes[table->note_count++] = note;
}

size_t table_group_span(const struct table *table, size_t column) {
  const char *group = table->columns[column].group;
  size_t end = column + 1;
  while (group && end < table->column_count && table->columns[end].group &&
         strcmp(table->columns[end].group, group) == 0)
    end++;
  return end - column;
}

struct table *table_list_add(struct table_list *list, struct table *table) {
  list->tables = memory_resize(list->tables, list->count + 1, sizeof(struct table *));
  return list->tables[list->count++] = table;
}

void table_list_destroy(struct table_list *list) {
  for (size_t i = 0; i < list->count; i++)
    table_destroy(list->tables[i]);
  free(list->tables);
  *list = (struct table_list){0};
}
