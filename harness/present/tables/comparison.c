#include "harness/present/tables/row.h"

// The model gives the same counts on every run, so their ratios need no interval.
static bool is_exact(struct metric metric) {
  return metric.source == SOURCE_MODEL;
}

static enum cell_style style_of(enum verdict verdict) {
  return verdict == VERDICT_LOWER    ? STYLE_GOOD
         : verdict == VERDICT_HIGHER ? STYLE_BAD
                                     : STYLE_FAINT;
}

// Only within one result, where the times are paired, can they be shown to be this close.
static bool times_are_close(const struct phase_ratio *figure) {
  return figure->comparisons > 0 && figure->metric.kind == METRIC_TIME &&
         ratio_spread(figure->ratio) <= CLOSE_RATIO;
}

static const char *verdict_in_words(enum verdict verdict, struct metric metric) {
  if (verdict == VERDICT_EQUAL && metric.kind == METRIC_TIME)
    return "same layout";
  if (verdict == VERDICT_LOWER)
    return metric.kind == METRIC_TIME ? "faster" : "fewer";
  if (verdict == VERDICT_HIGHER)
    return metric.kind == METRIC_TIME ? "slower" : "more";
  return verdict == VERDICT_TOO_FEW ? "too few" : verdict_names[verdict];
}

// "time", or a count with its source.
static const char *metric_in_words(struct metric metric) {
  if (metric.source == SOURCE_MEASURED)
    return metric.kind == METRIC_TIME ? "time" : "page faults";
  return pool_format("%s %s", source_names[metric.source], metric_name(metric));
}

static void add_ratio_columns(struct table *table, const char *group, struct metric metric) {
  table_add_group(table, group, "ratio");
  table->columns.items[table->columns.count - 1].holds_ratios = true;
  if (!is_exact(metric))
    table_add_group(table, group, "95%");
  table_add_group(table, group, "verdict");
}

static void add_ratio_cells(struct table *table, const struct phase_ratio *figure) {
  struct ratio ratio = figure->ratio;
  struct statistic caveats = {.stand_in = figure->stand_in, .suspect = figure->suspect};
  table_add_with_caveat(table, format_multiple(isinf(ratio.value) ? NAN : ratio.value),
                        metric_in_words(figure->metric), &caveats)
      ->value = ratio.value;
  if (isfinite(ratio.interval.low) && isfinite(ratio.interval.high))
    table_add_text(table, "%s-%s", format_number(ratio.interval.low),
                   format_number(ratio.interval.high));
  else if (!is_exact(figure->metric))
    table_add_text(table, "-");
  if (figure->is_left_out)
    table_add_text(table, "-");
  else if (ratio.verdict != VERDICT_EQUAL && times_are_close(figure))
    table_add_text(table, "within 5%%")->style = STYLE_FAINT;
  else
    table_add_text(table, "%s", verdict_in_words(ratio.verdict, figure->metric))->style =
        style_of(ratio.verdict);
}

static void add_break_even(struct table *table, struct break_even break_even) {
  const char *name = break_even_names[break_even.outcome];
  if (break_even.outcome == BREAK_EVEN_AFTER || break_even.outcome == BREAK_EVEN_UNTIL)
    table_add_text(table, "%s %s", name, traversal_range(break_even, "-"));
  else if (break_even.range.low > 1)
    table_add_text(table, "%s, or never", traversal_range(break_even, ""));
  else
    table_add_text(table, "%s", break_even.outcome == BREAK_EVEN_AT_ONCE ? "at once" : name);
}

// Each set of phases gets a table of its own, since one for all would be too wide.
static struct phase_ratios ratios_in(struct phase_ratios ratios, size_t set) {
  return LIST_WHERE(ratio, ratios, phase_is_aged(ratio.phase) == (set == AGED_HEAP));
}

// Starts a table that has a row for each collector, with ratios like these side by side.
static struct table *ratio_table(const char *title, struct phase_ratios ratios) {
  struct table *table = table_create(title);
  table_add_columns(table, COLUMN_TEXT, "collector");
  FOR_EACH (ratio, ratios)
    add_ratio_columns(table, phase_names[ratio.phase], ratio.metric);
  return table;
}

static void add_ratio_row(struct table *table, const char *collector, struct phase_ratios ratios) {
  table_add_text(table, "%s", collector);
  FOR_EACH_POINTER (ratio, ratios)
    add_ratio_cells(table, ratio);
}

// They say where a ratio is not of like with like.
static void add_caveat_notes(struct table *table, struct compared_cases cases, enum case_kind kind,
                             const char *opening) {
  struct caveats caveats = {0};
  FOR_EACH (entry, cases)
    for (size_t j = 0; entry.entry->spec.kind == kind && j < entry.caveats.count; j++)
      LIST_ADD(&caveats, entry.caveats.items[j]);
  FOR_EACH (sentence, caveat_sentences(caveats, true))
    table_add_note(table, "%s%s", opening, sentence);
}

static bool any_has_break_even(struct compared_cases cases) {
  return LIST_ANY(entry, cases, entry.break_even[FIRST_COLLECTION].outcome != BREAK_EVEN_ABSENT);
}

struct table *comparison_table(const char *title, struct compared_cases group, size_t set) {
  bool has_break_even = any_has_break_even(group);
  struct table *table = ratio_table(title, ratios_in(group.items[0].ratios, set));
  if (has_break_even)
    table_add_columns(table, COLUMN_NUMBER, "break-even");
  FOR_EACH (entry, group) {
    add_ratio_row(table, entry.entry->spec.collector, ratios_in(entry.ratios, set));
    if (has_break_even)
      add_break_even(table, entry.break_even[set]);
    table_end_row(table);
  }
  add_caveat_notes(table, group, group.items[0].entry->spec.kind, "");
  return table;
}

static void print_collectors(const struct comparison *comparison, struct compared_cases group) {
  const struct case_spec *spec = &group.items[0].entry->spec;
  for (size_t set = FIRST_COLLECTION; set <= AGED_HEAP; set++) {
    if (ratios_in(group.items[0].ratios, set).count == 0)
      continue;
    const char *title = pool_format("%s%s", group_label(spec),
                                    set == AGED_HEAP                     ? ", aged"
                                    : case_is_aged(group.items[0].entry) ? ", first collection"
                                                                         : "");
    struct table *table = comparison_table(title, group, set);
    FOR_EACH_POINTER (gap, LIST_UNDER_KEY(comparison->gaps, group_key(spec)))
      if (phase_is_aged(gap->phase) == (set == AGED_HEAP))
        table_add_note(table, "%s", gap_in_full(gap));
    table_print_spaced(table);
  }
}

// Adds a cell that says how many workloads the means are taken over, and returns the most.
static double add_workloads(struct table *table, struct phase_ratios means) {
  double fewest = NAN, most = NAN;
  FOR_EACH (mean, means) {
    fewest = fmin(fewest, value_of(mean.workloads));
    most = fmax(most, value_of(mean.workloads));
  }
  if (fewest < most)
    table_add_text(table, "%.0f-%.0f", fewest, most);
  else
    table_add_text(table, "%.0f", most);
  return most;
}

// Prints nothing if each mean is over one workload, since that would repeat the workload's table.
static void print_means(const struct comparison *comparison, size_t set) {
  enum case_kind kind = set == WHOLE_PROGRAM ? KIND_PROGRAM : KIND_GRAPH;
  const char *title = pool_format("geometric mean over %s (n of them)", phase_sets[set].workloads);
  struct table *table = NULL;
  double most_workloads = 0;
  FOR_EACH_POINTER (mean, comparison->means) {
    struct phase_ratios ratios = ratios_in(mean->ratios, set);
    if (mean->kind != kind || ratios.count == 0)
      continue;
    if (!table) {
      table = ratio_table(title, ratios);
      table_add_columns(table, COLUMN_NUMBER, "n");
    }
    add_ratio_row(table, mean->collector, ratios);
    most_workloads = fmax(most_workloads, add_workloads(table, ratios));
  }
  if (most_workloads > 1) {
    add_caveat_notes(table, comparison->compared, kind, "On one workload or more: ");
    table_print_spaced(table);
  }
}

// Every phase has the same metrics, so those of the first phase give the columns.
static void add_change_columns(struct table *table, struct phase_ratios ratios) {
  for (size_t i = 0; i < ratios.count && ratios.items[i].phase == ratios.items[0].phase; i++) {
    struct metric metric = ratios.items[i].metric;
    if (is_exact(metric))
      table_add_group(table, "change in the model", metric_short_name(metric));
    else
      add_ratio_columns(table, metric_in_words(metric), metric);
  }
}

static void add_change(struct table *table, struct ratio ratio) {
  struct table_cell *cell;
  if (ratio.verdict == VERDICT_EQUAL)
    cell = table_add_text(table, "same");
  else if (!isfinite(ratio.value))
    cell = table_add_text(table, "%s", ratio.verdict == VERDICT_HIGHER ? "from 0" : "-");
  else
    cell = table_add_text(table, "%+.1f%%", (ratio.value - 1) * 100);
  cell->style = style_of(ratio.verdict);
}

enum { SAMPLED = 1, EXACT = 2 };

static struct phase_ratios of_kinds(struct phase_ratios ratios, unsigned kinds) {
  return LIST_WHERE(figure, ratios, kinds & (is_exact(figure.metric) ? EXACT : SAMPLED));
}

// The table has a row for each case and phase.
static void print_table_of_changes(const char *title, struct compared_cases group, unsigned kinds) {
  struct table *table = table_create(title);
  table_add_columns(table, COLUMN_TEXT, "collector", "phase");
  add_change_columns(table, of_kinds(group.items[0].ratios, kinds));
  FOR_EACH (compared, group) {
    const struct phase_ratio *last = NULL;
    FOR_EACH_POINTER (figure, of_kinds(compared.ratios, kinds)) {
      if (!last || figure->phase != last->phase)
        table_add_texts(table, last ? "" : compared.entry->spec.collector,
                        phase_names[figure->phase]);
      if (is_exact(figure->metric))
        add_change(table, figure->ratio);
      else
        add_ratio_cells(table, figure);
      last = figure;
    }
  }
  table_print_spaced(table);
}

// With the estimate, which comes last, one table would be too wide.
static void print_changes(const char *title, struct compared_cases group) {
  struct phase_ratios ratios = group.items[0].ratios;
  bool is_split = !is_exact(ratios.items[0].metric) &&
                  metric_is_estimate(ratios.items[ratios.count - 1].metric);
  print_table_of_changes(title, group, is_split ? SAMPLED : SAMPLED | EXACT);
  if (is_split)
    print_table_of_changes(NULL, group, EXACT);
}

// Prints a table for each workload, size and heap setting.
static void print_groups(const struct comparison *comparison) {
  struct compared_by_key groups = {0};
  FOR_EACH (compared, comparison->compared)
    ADD_UNDER_KEY(&groups, group_key(&compared.entry->spec), compared);
  FOR_EACH (group, groups)
    if (comparison->baseline)
      print_collectors(comparison, group);
    else
      print_changes(group_label(&group.items[0].entry->spec), group);
}

static void print_reasons(const char *title, struct cases_with_reasons cases) {
  if (cases.count == 0)
    return;
  struct table *table = table_create(title);
  table_add_columns(table, COLUMN_TEXT, "case", "reason");
  FOR_EACH_POINTER (entry, cases) {
    table_add_texts(table, case_label(&entry->entry->spec), entry->reason);
  }
  table_print_spaced(table);
}

static bool any_has_verdict(struct compared_cases cases, enum verdict verdict) {
  return LIST_ANY(entry, cases, LIST_ANY(figure, entry.ratios, figure.ratio.verdict == verdict));
}

static void print_legend(const struct comparison *comparison) {
  const struct compared_case *first = &comparison->compared.items[0];
  struct metric metric = first->ratios.items[0].metric;
  const char *text = "The second result against the first. Below 1 is better. "
                     "Times drift between runs by more than their intervals show.";
  if (comparison->baseline)
    text = pool_format("Ratios of %s to %s's%s. Below 1 is better.", metric_in_words(metric),
                       comparison->baseline, is_exact(metric) ? "" : ", paired round by round");
  print_wrapped(stdout, 0, 2, text);
  if (metric_is_estimate(metric))
    print_wrapped(
        stdout, 0, 2,
        pool_format("%s is the model's estimate, not a measurement.", metric_name(metric)));
  if (comparison->baseline && !is_exact(metric))
    print_wrapped(
        stdout, 0, 2,
        "The intervals are widened for the number of collectors, so that none wins by luck.");
  if (metric.kind == METRIC_TIME && comparison->baseline &&
      any_has_verdict(comparison->compared, VERDICT_EQUAL))
    print_wrapped(stdout, 0, 2,
                  "same layout: every object lies in the same place, so the times are no contest.");
  if (any_has_verdict(comparison->compared, VERDICT_UNCLEAR))
    print_wrapped(stdout, 0, 2,
                  "unclear: the 95% interval includes 1, so neither is shown to be better.");
  if (any_has_verdict(comparison->compared, VERDICT_TOO_FEW))
    printf("too few: too few samples for an interval; use --repeat %d or more.\n",
           FEWEST_SAMPLES_FOR_ORDER);
  if (any_has_break_even(comparison->compared))
    print_wrapped(stdout, 0, 2,
                  "break-even: ahead in total time after, or until, this many traversals.");
}

static void print_gate(const struct gate *gate) {
  if (gate->outcome == GATE_PASSED)
    printf("\nThe gate passed: of %s figures, none clearly rose by more than %g%%.\n",
           format_whole((double)gate->figures), gate->limit_share * 100);
  print_reasons("What fails the gate", gate->failures);
}

void comparison_print(const struct comparison *comparison) {
  if (comparison->compared.count > 0)
    print_legend(comparison);
  print_groups(comparison);
  for (size_t set = 0; set < PHASE_SETS; set++)
    print_means(comparison, set);
  print_reasons("Not compared", comparison->not_compared);
  print_gate(&comparison->gate);
}
