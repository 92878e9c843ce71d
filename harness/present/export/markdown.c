#include "base/terminal.h"
#include "harness/present/export/export.h"
#include "harness/present/tables/result_tables.h"
#include "harness/present/tables/summary_print.h"

#include <stdlib.h>
#include <string.h>

static void write_text(FILE *stream, const char *text) {
  for (const char *letter = text_printable(text); *letter; letter++) {
    const char *entity = *letter == '<'   ? "&lt;"
                         : *letter == '>' ? "&gt;"
                         : *letter == '&' ? "&amp;"
                                          : NULL;
    if (entity)
      fputs(entity, stream);
    else
      fprintf(stream, "%s%c", strchr("\\`*_[]|~#$", *letter) ? "\\" : "", *letter);
  }
}

static void write_notes(FILE *stream, struct texts notes) {
  for (size_t i = 0; i < notes.count; i++) {
    fputs("- ", stream);
    write_text(stream, notes.items[i]);
    fputs(i + 1 < notes.count ? "\n" : "\n\n", stream);
  }
}

static void write_headings(FILE *stream, const struct table *table) {
  for (size_t i = 0; i < table->column_count; i++) {
    fputs("| ", stream);
    if (table->columns[i].group) {
      write_text(stream, table->columns[i].group);
      fputs(": ", stream);
    }
    write_text(stream, table->columns[i].heading);
    fputc(' ', stream);
  }
  fputs("|\n", stream);
  for (size_t i = 0; i < table->column_count; i++)
    fputs(table->columns[i].kind == COLUMN_NUMBER ? "|--:" : "|---", stream);
  fputs("|\n", stream);
}

static void write_table(FILE *stream, const struct table *table) {
  if (table_rows(table) == 0)
    return;
  fputs("### ", stream);
  write_text(stream, table->title);
  fputs("\n\n", stream);
  write_headings(stream, table);
  for (size_t row = 0; row < table_rows(table); row++) {
    for (size_t i = 0; i < table->column_count; i++) {
      fputs("| ", stream);
      write_text(stream, table_cell(table, row, i)->text);
      fputc(' ', stream);
    }
    fputs("|\n", stream);
  }
  fputc('\n', stream);
  write_notes(stream, table->notes);
}

void export_markdown(const struct result *result, FILE *stream) {
  struct table_list list = result_tables(result);
  write_notes(stream, result_legend(result));
  write_table(stream, summary_table(result));
  FOR_EACH (table, list)
    write_table(stream, table);
}
