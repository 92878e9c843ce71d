#include "harness/present/tables/summary_print.h"

#include "base/terminal.h"
#include "base/text_stream.h"
#include "harness/present/words/phrases.h"
#include "harness/result/cases.h"

#include <stdlib.h>

enum { FIRST_INDENT = 2, LATER_INDENT = 4 };
// A run adds two lines on which file to open, and the shell adds its prompt.
enum { ROWS_BELOW = 3 };

static void add_leaders(struct table *table, struct cases leaders) {
  if (leaders.count == 0) {
    table_add_text(table, "-");
    table_add_note(table, "-: nobody is clearly ahead, or the question does not apply.");
  } else if (leaders.count == 1) {
    table_add_text(table, "%s", plain_name(leaders.items[0]));
  } else {
    table_add_text(table, "%s +%zu", plain_name(leaders.items[0]), leaders.count - 1);
    table_add_note(table, "+N: N other collectors are not clearly behind the one that is named.");
  }
}

struct table *leaders_table(const struct summary *summary, size_t rows) {
  struct table *table = table_create("The leaders");
  table_add_column(table, "workload", COLUMN_TEXT);
  table_add_column(table, "fastest", COLUMN_TEXT);
  table_add_column(table, "best layout", COLUMN_TEXT);
  table_add_note(table, "fastest: by the time of a graph's collection, or of a whole program.");
  for (size_t i = 0; i < rows; i++) {
    const struct workload_summary *workload = &summary->items[i];
    table_add_text(table, "%s%s", group_label(&workload->group.items[0]->spec),
                   workload->has_caveats ? "*" : "");
    if (workload->has_caveats)
      table_add_note(table,
                     "*: not all collectors competed, or not on equal terms; see its sentences.");
    add_leaders(table, workload->fastest);
    add_leaders(table, workload->best_layout);
  }
  if (rows < summary->count)
    table_add_note(table, "The summary above has %zu more.", summary->count - rows);
  return table;
}

static size_t count_sentence_lines(const struct summary *summary) {
  size_t lines = 0;
  for (size_t i = 0; i < summary->count; i++) {
    const struct workload_summary *workload = &summary->items[i];
    lines += count_wrapped(stdout, 0, 0, workload->heading);
    for (size_t j = 0; j < workload->sentences.count; j++)
      lines += count_wrapped(stdout, FIRST_INDENT, LATER_INDENT, workload->sentences.items[j]);
  }
  return lines;
}

// Takes fewer lines, since a sentence need not start a new one.
static void run_sentences_together(struct summary *summary) {
  for (size_t i = 0; i < summary->count; i++) {
    struct texts *sentences = &summary->items[i].sentences;
    sentences->items[0] = texts_joined(*sentences, " ");
    sentences->count = 1;
  }
}

static void print_sentences(const struct summary *summary, bool is_spaced) {
  for (size_t i = 0; i < summary->count; i++) {
    const struct workload_summary *workload = &summary->items[i];
    fputs(is_spaced ? "\n" : "", stdout);
    print_heading(stdout, workload->heading);
    for (size_t j = 0; j < workload->sentences.count; j++)
      print_wrapped(stdout, FIRST_INDENT, LATER_INDENT, workload->sentences.items[j]);
  }
  fputs(is_spaced ? "\n" : "", stdout);
}

// A stream in memory has 80 columns, so on a wider screen this may count too many.
static size_t count_table_lines(const struct table *table) {
  char *text = NULL;
  size_t bytes = 0, lines = 0;
  FILE *stream = text_stream(&text, &bytes);
  table_print(table, stream);
  fclose(stream);
  for (size_t i = 0; i < bytes; i++)
    lines += text[i] == '\n';
  free(text);
  return lines;
}

static void print_leaders(const struct summary *summary, size_t most_lines) {
  size_t rows = size_max(1, size_min(summary->count, most_lines));
  struct table *table = leaders_table(summary, rows);
  while (rows > 1 && count_table_lines(table) > most_lines)
    table = leaders_table(summary, --rows);
  table_print(table, stdout);
}

void summary_print(const struct result *result) {
  struct summary summary = summary_of(result);
  size_t rows = terminal_screen(stdout).rows;
  size_t room = rows - size_min(rows, ROWS_BELOW);
  const char *title = pool_format("Summary. %s", summary.sources);
  size_t lines = count_wrapped(stdout, 0, 0, title) + count_sentence_lines(&summary);
  bool needs_table = lines > room && summary.count > FEW_WORKLOADS;
  if (lines > room && !needs_table)
    run_sentences_together(&summary);
  print_heading(stdout, title);
  print_sentences(&summary, needs_table || lines + summary.count + 1 <= room);
  if (needs_table)
    print_leaders(&summary, room);
}
