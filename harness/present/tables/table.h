// The one table type. A table is plain cells, so that the terminal, HTML, Markdown and LaTeX can
// each show it their way. Declare the columns, then add cells row by row, left to right. A
// table lives in the pool.
#pragma once

#include "base/base.h"

enum column_kind {
  COLUMN_TEXT,   // set to the left, and wrapped if the table is too wide
  COLUMN_NUMBER, // set to the right
};

enum cell_style { STYLE_PLAIN, STYLE_GOOD, STYLE_BAD, STYLE_FAINT };

struct table_column {
  const char *group; // a heading over the neighbouring columns that share it, or NULL
  const char *heading;
  enum column_kind kind;
  bool holds_ratios; // HTML draws each value as a bar that starts at 1
};

struct table_cell {
  const char *text; // not escaped in any way
  double value;     // to sort by; NAN if there is none
  enum cell_style style;
};

struct table {
  const char *title; // or NULL
  struct {
    LIST_OF(struct table_column);
  } columns;
  struct {
    LIST_OF(struct table_cell);
  } cells;
  bool has_groups;
  struct texts notes; // sentences that go under the table
};

// Every function copies the text that it is given. The title may be NULL.
__attribute__((returns_nonnull)) struct table *table_create(const char *title);

// Each adds a column for each of the headings that follow. The second adds columns of numbers,
// under a heading that they share with their neighbours. That group may be NULL.
#define table_add_columns(table, kind, ...)                                                        \
  table_add_headings(table, kind, NULL, TEXT_LIST(__VA_ARGS__))
#define table_add_group(table, group, ...)                                                         \
  table_add_headings(table, COLUMN_NUMBER, group, TEXT_LIST(__VA_ARGS__))
void table_add_headings(struct table *table, enum column_kind kind, const char *group,
                        const char *const *headings);

// Each returns the new cell, valid until the next is added, so that its style can be set.
#define table_add_text(table, ...) table_add_number(table, NAN, pool_format(__VA_ARGS__))
struct table_cell *table_add_number(struct table *table, double value, const char *text);
// Adds a cell for each of the texts that follow.
#define table_add_texts(table, ...) table_add_cells(table, TEXT_LIST(__VA_ARGS__))
void table_add_cells(struct table *table, const char *const *texts);
// Fills what is left of the row with empty cells.
void table_end_row(struct table *table);
// A note that the table already has is not added again.
#define table_add_note(table, ...) texts_add_format(&(table)->notes, __VA_ARGS__)

static inline size_t table_rows(const struct table *table) {
  return table->columns.count ? table->cells.count / table->columns.count : 0;
}

static inline struct table_cell *table_cell(const struct table *table, size_t row, size_t column) {
  return &table->cells.items[row * table->columns.count + column];
}

// How many columns, from this one on, share its group. A column without a group gives 1.
size_t table_group_span(const struct table *table, size_t column);

// Prints within the width of the screen, in colour where that is wanted. Long text is wrapped,
// never cut. A table that is still too wide is printed in pieces, each with the first column.
void table_print(const struct table *table, FILE *stream);

// Prints an empty line, and then the table, on standard output.
void table_print_spaced(const struct table *table);

struct table_list {
  LIST_OF(const struct table *);
};
