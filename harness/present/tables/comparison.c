// Prints a comparison's JSON as tables.
#include "base/terminal.h"
#include "base/units.h"
#include "harness/present/tables/table.h"
#include "harness/result/compare/compare.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_text(const json_t *object, const char *key, const char *text) {
  return strcmp(text_at(object, key), text) == 0;
}

static bool has_verdict(const json_t *ratio, enum verdict verdict) {
  return has_text(ratio, "verdict", verdict_name(verdict));
}

static bool is_exact(const json_t *ratio) {
  return has_text(ratio, "source", source_name(SOURCE_MODEL));
}

static const json_t *first_ratio(const json_t *item) {
  return json_array_get(value_at(item, "ratios"), 0);
}

static enum cell_style style_of(const json_t *ratio) {
  return has_verdict(ratio, VERDICT_LOWER)    ? STYLE_GOOD
         : has_verdict(ratio, VERDICT_HIGHER) ? STYLE_BAD
                                              : STYLE_FAINT;
}

static const char *verdict_in_words(const json_t *ratio) {
  bool is_time = has_text(ratio, "metric", time_metric.name);
  if (has_verdict(ratio, VERDICT_LOWER))
    return is_time ? "faster" : "fewer";
  if (has_verdict(ratio, VERDICT_HIGHER))
    return is_time ? "slower" : "more";
  return has_verdict(ratio, VERDICT_TOO_FEW) ? "too few" : text_at(ratio, "verdict");
}

// "time", or a count with its source.
static char *metric_in_words(const json_t *ratio) {
  if (has_text(ratio, "source", source_name(SOURCE_MEASURED)))
    return text_format("%s", has_text(ratio, "metric", time_metric.name) ? "time" : "page faults");
  return text_format("%s %s", text_at(ratio, "source"), text_at(ratio, "metric"));
}

static void add_judged_columns(struct table *table, const char *group, const json_t *ratio) {
  table_add_grouped_column(table, group, "ratio");
  if (!is_exact(ratio))
    table_add_grouped_column(table, group, "95%");
  table_add_grouped_column(table, group, "verdict");
}

static void add_judged_cells(struct table *table, const json_t *ratio) {
  const json_t *interval = value_at(ratio, "ci95");
  char *metric = metric_in_words(ratio);
  table_add_with_caveat(table, format_multiple(number_at(ratio, "ratio")).text, metric, ratio);
  free(metric);
  if (interval)
    table_add_text(table, "%s-%s",
                   format_number(json_number_value(json_array_get(interval, 0))).text,
                   format_number(json_number_value(json_array_get(interval, 1))).text);
  else if (!is_exact(ratio))
    table_add_text(table, "-");
  table_add_text(table, "%s", verdict_in_words(ratio))->style = style_of(ratio);
}

static void add_break_even(struct table *table, const json_t *break_even) {
  if (has_text(break_even, "outcome", "after") || has_text(break_even, "outcome", "until"))
    table_add_text(table, "%s %s", text_at(break_even, "outcome"),
                   format_number(number_at(break_even, "traversals")).text);
  else
    table_add_text(table, "%s",
                   has_text(break_even, "outcome", "at-once") ? "at once"
                                                              : text_at(break_even, "outcome"));
}

static void print_and_destroy(struct table *table) {
  putchar('\n');
  table_print(table, stdout);
  table_destroy(table);
}

// Starts a table with a row for each collector, and the ratios of `item` side by side.
static struct table *start_table(const json_t *item, const char *title) {
  const json_t *ratios = value_at(item, "ratios");
  struct table *table = table_create(title);
  table_add_column(table, "collector", COLUMN_TEXT);
  for (size_t i = 0; i < json_array_size(ratios); i++)
    add_judged_columns(table, text_at(json_array_get(ratios, i), "phase"),
                       json_array_get(ratios, i));
  return table;
}

static void start_row(struct table *table, const json_t *item) {
  const json_t *ratios = value_at(item, "ratios");
  table_add_text(table, "%s", text_at(item, "collector"));
  for (size_t i = 0; i < json_array_size(ratios); i++)
    add_judged_cells(table, json_array_get(ratios, i));
}

static void print_collectors(const json_t *items, const char *title) {
  bool has_break_even = value_at(json_array_get(items, 0), "break_even") != NULL;
  struct table *table = start_table(json_array_get(items, 0), title);
  if (has_break_even)
    table_add_column(table, "break-even", COLUMN_NUMBER);
  for (size_t i = 0; i < json_array_size(items); i++) {
    start_row(table, json_array_get(items, i));
    if (has_break_even)
      add_break_even(table, value_at(json_array_get(items, i), "break_even"));
    table_end_row(table);
  }
  print_and_destroy(table);
}

// Returns the most workloads that any of the item's means is over.
static double add_workloads(struct table *table, const json_t *item) {
  const json_t *ratios = value_at(item, "ratios");
  double fewest = NAN, most = NAN;
  for (size_t i = 0; i < json_array_size(ratios); i++) {
    fewest = fmin(fewest, number_at(json_array_get(ratios, i), "workloads"));
    most = fmax(most, number_at(json_array_get(ratios, i), "workloads"));
  }
  if (fewest < most)
    table_add_text(table, "%.0f-%.0f", fewest, most);
  else
    table_add_text(table, "%.0f", most);
  return most;
}

static void print_means(const json_t *means, const char *kind, const char *title) {
  struct table *table = NULL;
  double most_workloads = 0;
  for (size_t i = 0; i < json_array_size(means); i++) {
    const json_t *item = json_array_get(means, i);
    if (!has_text(item, "kind", kind))
      continue;
    if (!table) {
      table = start_table(item, title);
      table_add_column(table, "n", COLUMN_NUMBER);
    }
    start_row(table, item);
    most_workloads = fmax(most_workloads, add_workloads(table, item));
  }
  (most_workloads > 1 ? print_and_destroy : table_destroy)(table);
}

static void add_change_columns(struct table *table, const json_t *ratios) {
  const char *first_phase = text_at(json_array_get(ratios, 0), "phase");
  for (size_t i = 0; has_text(json_array_get(ratios, i), "phase", first_phase); i++) {
    const json_t *ratio = json_array_get(ratios, i);
    char *group = metric_in_words(ratio);
    if (is_exact(ratio))
      table_add_grouped_column(table, "change in the model",
                               metric_short_name(text_at(ratio, "metric")));
    else
      add_judged_columns(table, group, ratio);
    free(group);
  }
}

static void add_change(struct table *table, const json_t *ratio) {
  double percent = (number_at(ratio, "ratio") - 1) * 100;
  struct table_cell *cell;
  if (has_verdict(ratio, VERDICT_EQUAL))
    cell = table_add_text(table, "same");
  else if (isnan(percent))
    cell = table_add_text(table, "%s", has_verdict(ratio, VERDICT_HIGHER) ? "from 0" : "-");
  else
    cell = table_add_text(table, "%+.1f%%", percent);
  cell->style = style_of(ratio);
}

// A row for each case and phase.
static void print_changes(const json_t *items, const char *title) {
  struct table *table = table_create(title);
  table_add_column(table, "collector", COLUMN_TEXT);
  table_add_column(table, "phase", COLUMN_TEXT);
  add_change_columns(table, value_at(json_array_get(items, 0), "ratios"));
  for (size_t i = 0; i < json_array_size(items); i++) {
    const json_t *item = json_array_get(items, i), *ratios = value_at(item, "ratios");
    for (size_t r = 0; r < json_array_size(ratios); r++) {
      const json_t *ratio = json_array_get(ratios, r);
      if (table->cell_count % table->column_count == 0) {
        table_add_text(table, "%s", r == 0 ? text_at(item, "collector") : "");
        table_add_text(table, "%s", text_at(ratio, "phase"));
      }
      (is_exact(ratio) ? add_change : add_judged_cells)(table, ratio);
    }
  }
  print_and_destroy(table);
}

static void print_reasons(const json_t *items, const char *title) {
  if (json_array_size(items) == 0)
    return;
  struct table *table = table_create(title);
  table_add_column(table, "case", COLUMN_TEXT);
  table_add_column(table, "reason", COLUMN_TEXT);
  for (size_t i = 0; i < json_array_size(items); i++) {
    char *label = case_label(json_array_get(items, i));
    table_add_text(table, "%s", label);
    table_add_text(table, "%s", text_at(json_array_get(items, i), "reason"));
    free(label);
  }
  print_and_destroy(table);
}

static bool any_has_verdict(const json_t *items, enum verdict verdict) {
  for (size_t i = 0; i < json_array_size(items); i++) {
    const json_t *ratios = value_at(json_array_get(items, i), "ratios");
    for (size_t r = 0; r < json_array_size(ratios); r++)
      if (has_verdict(json_array_get(ratios, r), verdict))
        return true;
  }
  return false;
}

static void print_legend(const json_t *comparison) {
  const json_t *items = value_at(comparison, "comparisons"), *first = json_array_get(items, 0);
  const char *baseline = json_string_value(value_at(comparison, "baseline"));
  char *metric = metric_in_words(first_ratio(first));
  char *text = baseline
                   ? text_format("Ratios of %s to %s's%s. Below 1 is better.", metric, baseline,
                                 is_exact(first_ratio(first)) ? "" : ", paired round by round")
                   : text_format("The second result against the first. Below 1 is better. "
                                 "Times drift between runs by more than their intervals show.");
  print_wrapped(stdout, 0, 2, text);
  if (any_has_verdict(items, VERDICT_UNCLEAR))
    puts("unclear: the 95% interval includes 1, so neither is shown to be better.");
  if (any_has_verdict(items, VERDICT_TOO_FEW))
    printf("too few: too few samples for an interval; use --repeat %d or more.\n",
           FEWEST_SAMPLES_FOR_ORDER);
  if (value_at(first, "break_even"))
    puts("break-even: ahead in total time after, or until, this many traversals.");
  free(text);
  free(metric);
}

static void print_gate(const json_t *gate) {
  if (json_is_true(value_at(gate, "passed")))
    printf("\nThe gate passed: of %s figures, none clearly rose by more than %g%%.\n",
           format_whole(number_at(gate, "figures")).text, number_at(gate, "limit_share") * 100);
  print_reasons(value_at(gate, "failures"), "What fails the gate");
}

void comparison_print(const json_t *comparison) {
  json_t *groups = cases_grouped(value_at(comparison, "comparisons"));
  if (json_array_size(groups) > 0)
    print_legend(comparison);
  for (size_t i = 0; i < json_array_size(groups); i++) {
    const json_t *items = json_array_get(groups, i);
    char *label = group_label(json_array_get(items, 0));
    (value_at(comparison, "baseline") ? print_collectors : print_changes)(items, label);
    free(label);
  }
  json_decref(groups);
  const json_t *means = value_at(comparison, "geometric_means");
  print_means(means, "graph", "geometric mean over graphs (n of them)");
  print_means(means, "program", "geometric mean over programs (n of them)");
  print_reasons(value_at(comparison, "not_compared"), "Not compared");
  print_gate(value_at(comparison, "gate"));
}
