#include "harness/present/tables/result_tables.h"

enum { FIRST_INDENT = 2, LATER_INDENT = 4 };
// A run adds two lines on which file to open, and the shell adds its prompt.
enum { ROWS_BELOW = 3 };

static void add_leaders(struct table *table, const struct standings *standings) {
  struct cases leaders = standings->leaders;
  if (!standings->rival) {
    table_add_text(table, "-");
    table_add_note(table, "-: nobody is clearly ahead, or the question does not apply.");
  } else if (leaders.count == 1) {
    table_add_text(table, "%s", plain_name(leaders.items[0]));
  } else {
    table_add_text(table, "%s +%zu", plain_name(leaders.items[0]), leaders.count - 1);
    table_add_note(table, "+N: N other collectors are not clearly behind the one that is named.");
  }
}

struct table *leaders_table(struct group_verdicts verdicts, size_t rows) {
  struct table *table = table_create("The leaders");
  table_add_columns(table, COLUMN_TEXT, "workload", "fastest", "best layout");
  table_add_note(table, "fastest: by the time of a graph's collection, or of a whole program.");
  for (size_t i = 0; i < rows; i++) {
    const struct group_verdict *verdict = &verdicts.items[i];
    table_add_text(table, "%s%s", group_label(&group_example(verdict->group)->spec),
                   verdict->caveats.count > 0 ? "*" : "");
    if (verdict->caveats.count > 0)
      table_add_note(table,
                     "*: not all collectors competed, or not on equal terms; see its sentences.");
    add_leaders(table, &verdict->cost.standings);
    bool has_layout = phase_is_traversal(verdict->use.contest.phase);
    add_leaders(table, has_layout ? &verdict->use.standings : &(struct standings){STANDING_EMPTY});
  }
  if (rows < verdicts.count)
    table_add_note(table, "The summary above has %zu more.", verdicts.count - rows);
  return table;
}

struct table *summary_table(const struct result *result) {
  struct table *table = table_create("Summary");
  table_add_columns(table, COLUMN_TEXT, "workload", "verdict");
  FOR_EACH_POINTER (verdict, judge_result(result)) {
    table_add_texts(table, summary_heading(verdict), texts_joined(summary_sentences(verdict), " "));
  }
  table_add_note(table, "%s%s", summary_sources(result->cases), summary_terms(result->cases));
  return table;
}

static size_t count_sentence_lines(struct group_verdicts verdicts) {
  size_t lines = 0;
  FOR_EACH_POINTER (verdict, verdicts) {
    lines += count_wrapped(stdout, 0, 0, summary_heading(verdict));
    FOR_EACH (sentence, summary_sentences(verdict))
      lines += count_wrapped(stdout, FIRST_INDENT, LATER_INDENT, sentence);
  }
  return lines;
}

// Sentences that are run together take fewer lines, since each need not start a new one.
static void print_sentences(struct group_verdicts verdicts, bool is_spaced, bool runs_together) {
  FOR_EACH_POINTER (verdict, verdicts) {
    struct texts sentences = summary_sentences(verdict);
    fputs(is_spaced ? "\n" : "", stdout);
    print_heading(stdout, summary_heading(verdict));
    for (size_t j = 0; j < (runs_together ? 1 : sentences.count); j++)
      print_wrapped(stdout, FIRST_INDENT, LATER_INDENT,
                    runs_together ? texts_joined(sentences, " ") : sentences.items[j]);
  }
  fputs(is_spaced ? "\n" : "", stdout);
}

// A stream in memory has 80 columns, so on a wider screen this may count too many.
static size_t count_table_lines(const struct table *table) {
  struct text_stream *stream = text_stream_begin();
  table_print(table, stream->out);
  size_t lines = 0;
  for (const char *letter = text_stream_end(stream); *letter; letter++)
    lines += *letter == '\n';
  return lines;
}

static void print_leaders(struct group_verdicts verdicts, size_t most_lines) {
  size_t rows = size_max(1, size_min(verdicts.count, most_lines));
  while (rows > 1 && count_table_lines(leaders_table(verdicts, rows)) > most_lines)
    rows--;
  table_print(leaders_table(verdicts, rows), stdout);
}

// A busy machine is the same news for every workload, so on a short screen it is told only once.
static struct texts take_out_busy_machine(struct group_verdicts verdicts) {
  struct caveats busy = {0};
  FOR_EACH_POINTER (verdict, verdicts) {
    FOR_EACH (caveat, verdict->caveats)
      if (caveat.kind == CAVEAT_PREEMPTED)
        LIST_ADD(&busy, caveat);
    verdict->caveats = LIST_WHERE(caveat, verdict->caveats, caveat.kind != CAVEAT_PREEMPTED);
  }
  return caveat_sentences(busy, false);
}

void summary_print(const struct result *result) {
  struct group_verdicts verdicts = judge_result(result);
  size_t rows = terminal_screen(stdout).rows;
  size_t room = rows - size_min(rows, ROWS_BELOW);
  const char *title = pool_format("Summary. %s", summary_sources(result->cases));
  const char *full_title = pool_format("%s%s", title, summary_terms(result->cases));
  size_t lines = count_wrapped(stdout, 0, 0, full_title) + count_sentence_lines(verdicts);
  bool needs_table = lines > room && verdicts.count > FEW_WORKLOADS;
  bool is_tight = lines > room && !needs_table;
  struct texts endings = is_tight ? take_out_busy_machine(verdicts) : (struct texts){0};
  print_heading(stdout, is_tight ? title : full_title);
  print_sentences(verdicts, needs_table || lines + verdicts.count + 1 <= room, is_tight);
  FOR_EACH (ending, endings)
    print_wrapped(stdout, 0, FIRST_INDENT, ending);
  if (needs_table)
    print_leaders(verdicts, room);
}
