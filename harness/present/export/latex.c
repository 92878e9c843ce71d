// Tables to \input into a document. They need no package but booktabs.
#include "harness/present/export/export.h"
#include "harness/present/tables/result_tables.h"

enum {
  LINE_LETTERS = 80,      // about what a line of an article holds in \scriptsize
  TABLES_IN_A_BATCH = 32, // LaTeX can hold back only so many floats
};

static const char *escape(char letter) {
  static const char *const escapes[128] = {['\\'] = "\\textbackslash{}",
                                           ['{'] = "\\{",
                                           ['}'] = "\\}",
                                           ['$'] = "\\$",
                                           ['&'] = "\\&",
                                           ['#'] = "\\#",
                                           ['%'] = "\\%",
                                           ['_'] = "\\_",
                                           ['~'] = "\\textasciitilde{}",
                                           ['^'] = "\\textasciicircum{}",
                                           ['<'] = "\\textless{}",
                                           ['>'] = "\\textgreater{}",
                                           ['|'] = "\\textbar{}",
                                           ['`'] = "\\textasciigrave{}",
                                           ['\''] = "\\textquotesingle{}",
                                           ['"'] = "\\texttt{\"}",
                                           ['['] = "{[}",
                                           [']'] = "{]}",
                                           ['*'] = "{*}"};
  return (unsigned char)letter < COUNT_OF(escapes) ? escapes[(unsigned char)letter] : NULL;
}

// `space` is what each space becomes.
static const char *escaped_with(const char *text, const char *space) {
  struct text_stream *stream = text_stream_begin();
  for (const char *letter = text_printable(text); *letter; letter++) {
    fputs(*letter == ' ' ? space : escape(*letter) ?: (char[]){*letter, '\0'}, stream->out);
    if (*letter == '-' && letter[1] == '-')
      fputs("{}", stream->out); // LaTeX would turn two hyphens into a dash.
    if (*letter == ':' && letter[1] && letter[1] != ' ')
      fputs("\\allowbreak{}", stream->out);
  }
  return text_stream_end(stream);
}

static const char *escaped(const char *text) {
  return escaped_with(text, " ");
}

static size_t column_letters(const struct table *table, size_t column) {
  size_t letters = strcspn(table->columns.items[column].heading, " ");
  for (size_t row = 0; row < table_rows(table); row++)
    letters = size_max(letters, strlen(table_cell(table, row, column)->text));
  return letters;
}

static bool may_wrap(const struct table *table, size_t column) {
  return table->columns.items[column].kind == COLUMN_TEXT && column_letters(table, column) > 16;
}

// If the table is too wide, its long text columns share the room that the others leave.
static void write_column_types(FILE *stream, const struct table *table) {
  double long_letters = 0, room = LINE_LETTERS;
  for (size_t i = 0; i < table->columns.count; i++) {
    double letters = (double)column_letters(table, i);
    long_letters += may_wrap(table, i) ? letters : 0;
    room -= (may_wrap(table, i) ? 0 : letters) + 1;
  }
  room = fmax(room, 14);
  for (size_t i = 0; i < table->columns.count; i++)
    if (may_wrap(table, i) && long_letters > room)
      fprintf(stream, "p{%.2f\\linewidth}",
              (double)column_letters(table, i) / long_letters * room / LINE_LETTERS);
    else
      fputc(table->columns.items[i].kind == COLUMN_NUMBER ? 'r' : 'l', stream);
}

static void write_groups(FILE *stream, const struct table *table) {
  if (!table->has_groups)
    return;
  for (size_t i = 0; i < table->columns.count; i += table_group_span(table, i)) {
    fputs(i ? " & " : "", stream);
    if (table->columns.items[i].group)
      fprintf(stream, "\\multicolumn{%zu}{c}{%s}", table_group_span(table, i),
              escaped(table->columns.items[i].group));
  }
  fputs(" \\\\\n", stream);
  for (size_t i = 0; i < table->columns.count; i += table_group_span(table, i))
    if (table->columns.items[i].group)
      fprintf(stream, "\\cmidrule(lr){%zu-%zu}\n", i + 1, i + table_group_span(table, i));
}

static void write_rows(FILE *stream, const struct table *table) {
  for (size_t i = 0; i < table->columns.count; i++) {
    const char *heading = table->columns.items[i].heading;
    fputs(i ? " & " : "", stream);
    fprintf(stream, strchr(heading, ' ') ? "\\shortstack[r]{%s}" : "%s",
            escaped_with(heading, "\\\\"));
  }
  fputs(" \\\\\n\\midrule\n", stream);
  for (size_t row = 0; row < table_rows(table); row++) {
    for (size_t i = 0; i < table->columns.count; i++)
      fprintf(stream, "%s%s", i ? " & " : "", escaped(table_cell(table, row, i)->text));
    fputs(" \\\\\n", stream);
  }
}

static void write_notes(FILE *stream, struct texts notes) {
  FOR_EACH (note, notes)
    fprintf(stream, "\\par %s\n", escaped(note));
}

static void write_table(FILE *stream, const struct table *table) {
  if (table_rows(table) == 0)
    return;
  fprintf(stream, "\n\\begin{table}[htbp]\n\\caption{%s}\n", escaped(table->title));
  fputs("\\centering\\scriptsize\\setlength{\\tabcolsep}{2pt}\n\\begin{tabular}{", stream);
  write_column_types(stream, table);
  fputs("}\n\\toprule\n", stream);
  write_groups(stream, table);
  write_rows(stream, table);
  fputs("\\bottomrule\n\\end{tabular}\n", stream);
  write_notes(stream, table->notes);
  fputs("\\end{table}\n", stream);
}

void export_latex(const struct result *result, FILE *stream) {
  struct table_list list = result_tables(result);
  fputs("% Needs \\usepackage{booktabs}.\n", stream);
  write_notes(stream, result_legend(result));
  write_table(stream, summary_table(result));
  for (size_t i = 0; i < list.count; i++) {
    write_table(stream, list.items[i]);
    if ((i + 1) % TABLES_IN_A_BATCH == 0)
      fputs("\\clearpage\n", stream);
  }
}
