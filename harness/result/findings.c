// The short answers: for each workload, who is fastest, who leaves the best layout, and by how
// much. A collector is named alone only if its paired interval against every rival excludes 1.
#include "base/text_stream.h"
#include "base/units.h"
#include "harness/present/tables/summary_parts.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NAMES = 3 };
#define ALIKE_RATIO 1.01 // model counts are exact, but a few misses more or less make no winner

struct contest {
  const char *question, *phase;
  struct metric metric;
  bool (*admits)(const json_t *entry);
};

static bool admits_all(const json_t *entry) {
  (void)entry;
  return true;
}

// Reference counting does its work at each write, so its collect phase says nothing of its cost.
static bool traces(const json_t *entry) {
  return case_collects(entry) && !case_has_collector(entry, "refcount");
}

static double score(const struct contest *contest, const json_t *entry) {
  return metric_value(entry, contest->phase, contest->metric);
}

static struct ratio against(const struct contest *contest, const json_t *entry,
                            const json_t *best) {
  return metric_ratio(entry, best, contest->phase, contest->metric, true);
}

// A new array of the cases that take part, best first.
static json_t *rank(const struct contest *contest, const json_t *group) {
  json_t *ranked = json_array();
  for (size_t i = 0; i < json_array_size(group); i++) {
    json_t *entry = json_array_get(group, i);
    if (!contest->admits(entry) || isnan(score(contest, entry)))
      continue;
    size_t place = json_array_size(ranked);
    while (place > 0 && score(contest, json_array_get(ranked, place - 1)) > score(contest, entry))
      place--;
    json_array_insert(ranked, place, entry);
  }
  return ranked;
}

static void write_names(FILE *answer, const json_t *cases) {
  size_t count = json_array_size(cases), shown = count > MOST_NAMES + 1 ? MOST_NAMES : count;
  for (size_t i = 0; i < shown; i++)
    fprintf(answer, "%s%s",
            i == 0           ? ""
            : i + 1 == count ? " and "
                             : ", ",
            text_at(json_array_get(cases, i), "collector"));
  if (shown < count)
    fprintf(answer, " and %zu more", count - shown);
}

static void write_margin(FILE *answer, const struct contest *contest, const json_t *best,
                         const json_t *rival) {
  struct ratio ratio = against(contest, rival, best);
  const char *name = text_at(rival, "collector");
  if (contest->metric.source == SOURCE_MODEL)
    fprintf(answer, "%s of %s's", format_multiple(1 / ratio.value).text, name);
  else
    fprintf(answer, "%s as fast as %s (%s to %s)", format_multiple(ratio.value).text, name,
            format_number(ratio.interval.low).text, format_number(ratio.interval.high).text);
}

// The margin is over `cheney`, everyone's baseline, if that lost, and otherwise over the runner-up.
// A tie has no runner-up: among many rivals, one would trail by chance alone.
static void write_answer(FILE *answer, const struct contest *contest, const json_t *ranked) {
  json_t *best = json_array_get(ranked, 0), *leaders = json_pack("[O]", best);
  const json_t *rival = NULL;
  bool too_few = false, is_exact = contest->metric.source == SOURCE_MODEL;
  for (size_t i = 1; i < json_array_size(ranked); i++) {
    json_t *entry = json_array_get(ranked, i);
    struct ratio ratio = against(contest, entry, best);
    too_few |= ratio.verdict == VERDICT_TOO_FEW;
    if (ratio.verdict != VERDICT_HIGHER || (is_exact && ratio.value <= ALIKE_RATIO))
      json_array_append(leaders, entry);
    else if (!rival || case_has_collector(entry, "cheney"))
      rival = entry;
  }
  bool is_tie = json_array_size(leaders) > 1;
  if (is_tie && !is_exact && !case_has_collector(rival, "cheney"))
    rival = NULL;
  if (too_few) {
    fprintf(answer, "too few samples to tell; use --repeat %d or more", FEWEST_SAMPLES_FOR_ORDER);
  } else {
    fputs(is_tie && !is_exact ? "no clear difference between " : "", answer);
    write_names(answer, leaders);
    fputs(is_tie && is_exact ? " (within 1%)" : "", answer);
    if (rival && is_tie && !is_exact)
      fprintf(answer, "; %s is ", text_at(best, "collector"));
    else if (rival)
      fputs(": ", answer);
    if (rival)
      write_margin(answer, contest, best, rival);
  }
  json_decref(leaders);
}

// With one collector there is no contest, but its layout can be held against the one it was given.
static void write_change(FILE *answer, const json_t *entry) {
  struct samples before = metric_samples(entry, "traverse_before", time_metric);
  struct samples after = metric_samples(entry, "traverse_after", time_metric);
  struct ratio ratio = ratio_paired(before, after);
  if (ratio.verdict == VERDICT_LOWER || ratio.verdict == VERDICT_HIGHER)
    fprintf(answer, "after %s it is %s as fast as before (%s to %s)", text_at(entry, "collector"),
            format_multiple(ratio.value).text, format_number(ratio.interval.low).text,
            format_number(ratio.interval.high).text);
  else if (ratio.verdict == VERDICT_UNCLEAR)
    fprintf(answer, "no clear difference before and after %s", text_at(entry, "collector"));
  free(before.values);
  free(after.values);
}

static void write_smallest_heap(FILE *answer, const json_t *group) {
  double least = NAN;
  for (size_t i = 0; i < json_array_size(group); i++)
    if (case_collects(json_array_get(group, i)))
      least = fmin(least, number_at(json_array_get(group, i), "program.minimum_heap_bytes"));
  json_t *leaders = json_array();
  for (size_t i = 0; i < json_array_size(group); i++) {
    json_t *entry = json_array_get(group, i);
    if (case_collects(entry) && number_at(entry, "program.minimum_heap_bytes") == least)
      json_array_append(leaders, entry);
  }
  write_names(answer, leaders);
  if (!isnan(least))
    fprintf(answer, ": %s", format_bytes(least).text);
  json_decref(leaders);
}

struct draft {
  FILE *stream;
  char *text;
  size_t bytes;
};

static FILE *draft_start(struct draft *draft) {
  return draft->stream = text_stream(&draft->text, &draft->bytes);
}

// Adds a row, unless nothing was written.
static void draft_finish(struct draft *draft, struct table *table, const json_t *group,
                         const char *question) {
  fclose(draft->stream);
  if (draft->bytes > 0) {
    char *label = group_label(json_array_get(group, 0));
    table_add_text(table, "%s", label);
    table_add_text(table, "%s", question);
    table_add_text(table, "%s", draft->text);
    free(label);
  }
  free(draft->text);
}

static void add_contest(struct table *table, const json_t *group, struct contest contest) {
  json_t *ranked = rank(&contest, group);
  struct draft draft;
  FILE *answer = draft_start(&draft);
  if (json_array_size(ranked) > 1)
    write_answer(answer, &contest, ranked);
  draft_finish(&draft, table, group, contest.question);
  json_decref(ranked);
}

static void add_graph_findings(struct table *table, const json_t *group) {
  add_contest(table, group, (struct contest){"fastest collection", "collect", time_metric, traces});
  add_contest(
      table, group,
      (struct contest){"fastest traversal after", "traverse_after", time_metric, admits_all});
  add_contest(table, group,
              (struct contest){"fewest model L1 misses after",
                               "traverse_after",
                               {SOURCE_MODEL, "l1d_misses"},
                               admits_all});
  if (json_array_size(group) == 1) {
    struct draft draft;
    write_change(draft_start(&draft), json_array_get(group, 0));
    draft_finish(&draft, table, group, "traversal");
  }
}

static void add_program_findings(struct table *table, const json_t *group) {
  add_contest(table, group,
              (struct contest){"fastest in total", "total", time_metric, case_collects});
  add_contest(table, group,
              (struct contest){"fastest mutator", "mutate", time_metric, case_collects});
  struct draft draft;
  write_smallest_heap(draft_start(&draft), group);
  draft_finish(&draft, table, group, "smallest heap");
}

struct table *findings_table(const json_t *result) {
  struct table *table = table_create("Findings");
  table_add_column(table, "workload", COLUMN_TEXT);
  table_add_column(table, "question", COLUMN_TEXT);
  table_add_column(table, "answer", COLUMN_TEXT);
  json_t *groups = result_groups(result);
  for (size_t i = 0; i < json_array_size(groups); i++) {
    json_t *cases = cases_that_are_ok(json_array_get(groups, i));
    if (case_is_program(json_array_get(cases, 0)))
      add_program_findings(table, cases);
    else
      add_graph_findings(table, cases);
    json_decref(cases);
  }
  json_decref(groups);
  return table;
}
