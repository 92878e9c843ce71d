#include "harness/present/export/export.h"
#include "harness/present/tables/result_tables.h"

static const char *escaped(const char *text) {
  struct text_stream *stream = text_stream_begin();
  for (const char *letter = text_printable(text); *letter; letter++)
    if (strchr("<>&", *letter))
      fputs(*letter == '<' ? "&lt;" : *letter == '>' ? "&gt;" : "&amp;", stream->out);
    else
      fprintf(stream->out, "%s%c", strchr("\\`*_[]|~#$", *letter) ? "\\" : "", *letter);
  return text_stream_end(stream);
}

static void write_notes(FILE *stream, struct texts notes) {
  FOR_EACH (note, notes)
    fprintf(stream, "- %s\n", escaped(note));
  fputs(notes.count > 0 ? "\n" : "", stream);
}

static void write_headings(FILE *stream, const struct table *table) {
  FOR_EACH (column, table->columns)
    fprintf(stream, "| %s%s%s ", escaped(text_or_empty(column.group)), column.group ? ": " : "",
            escaped(column.heading));
  fputs("|\n", stream);
  FOR_EACH (column, table->columns)
    fputs(column.kind == COLUMN_NUMBER ? "|--:" : "|---", stream);
  fputs("|\n", stream);
}

static void write_table(FILE *stream, const struct table *table) {
  if (table_rows(table) == 0)
    return;
  fprintf(stream, "### %s\n\n", escaped(table->title));
  write_headings(stream, table);
  for (size_t row = 0; row < table_rows(table); row++) {
    for (size_t i = 0; i < table->columns.count; i++)
      fprintf(stream, "| %s ", escaped(table_cell(table, row, i)->text));
    fputs("|\n", stream);
  }
  fputc('\n', stream);
  write_notes(stream, table->notes);
}

void export_markdown(const struct result *result, FILE *stream) {
  write_notes(stream, result_legend(result));
  write_table(stream, summary_table(result));
  FOR_EACH (table, result_tables(result))
    write_table(stream, table);
}
