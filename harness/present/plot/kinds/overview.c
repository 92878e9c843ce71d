// Heat maps of collectors against workloads, in which each cell is a multiple of its column's best.
#include "harness/present/plot/kinds/kinds.h"

#include "base/parse.h"
#include "harness/judge/concurrency.h"

// Why the case's cell in a heat map has no value, or NULL if it has one.
static const char *why_no_cell(struct cost cost, const struct result_case *entry) {
  if (!isfinite(cost_estimate(cost, entry).value))
    return gap_reason(entry);
  return cost.phase == PHASE_COLLECT ? why_unranked(entry) : NULL;
}

// Adds a cell to the last column.
static void add_cell(struct panel *panel, size_t row, double multiple, const char *marks) {
  bool is_known = isfinite(multiple);
  const char *text = !is_known                         ? "–"
                     : multiple > 0 && multiple < 0.05 ? "<0.1"
                     : multiple < 9.95                 ? pool_format("%.1f", multiple)
                     : multiple < 9999                 ? pool_format("%.0f", multiple)
                                                       : ">9999";
  panel_add(panel,
            (struct plot_point){is_known ? row : 0, estimate_exact((double)panel->columns.count),
                                estimate_exact((double)row), is_known ? multiple : 1,
                                pool_format("%s%s", text, marks)});
}

static const struct result_case *case_of(struct cases group, const char *collector) {
  for (size_t i = 0; i < group.count; i++)
    if (name_equals(group.items[i]->spec.collector, collector))
      return group.items[i];
  return NULL;
}

static bool may_be_best(struct cost cost, const struct result_case *entry) {
  return !case_is_layout_control(entry) && !case_leaves_barrier_work(entry) &&
         !case_is_uncollected_program(entry) &&
         (cost.phase != PHASE_COLLECT || case_does_whole_job(entry));
}

// The least cost among the contestants or, if the group has none, among all its cases. The others
// can so have a multiple below 1.
static double best_cost(struct cost cost, struct cases group, const struct contest *contest) {
  double best = INFINITY, best_of_all = INFINITY;
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    double value = why_no_cell(cost, entry)
                       ? INFINITY
                       : cost_estimate(cost, contest_entrant_for(contest, entry)).value;
    best_of_all = fmin(best_of_all, value);
    if (may_be_best(cost, entry))
      best = fmin(best, value);
  }
  return isfinite(best) ? best : best_of_all;
}

// Adds the small print that a cell with a value needs.
static void explain_cell(struct plotter *plotter, struct plot_figure *figure,
                         const struct contest *contest, const struct result_case *entry) {
  struct cost cost = {contest->phase, contest->metric};
  note_ranking(figure, contest, entry);
  if (cost.phase == PHASE_COLLECT)
    plotter_note_collection(plotter, entry);
  if (cost.phase == PHASE_COLLECT && case_frees_little(entry))
    figure_note(figure, "The best is chosen without the starred cells.");
  if (case_collects_elsewhere(entry))
    figure_note(
        figure,
        may_be_best(cost, entry)
            ? "A concurrent collector's cells are marked †."
            : "A concurrent collector's cells are marked †, and the best is chosen without them.");
  if (case_is_uncollected_program(entry))
    figure_note(figure, "The best is chosen without none and malloc.");
  if (case_is_layout_control(entry))
    figure_note(figure, "The best is chosen without the controls, first-touch and shuffle.");
}

static void add_column(struct plotter *plotter, struct plot_figure *figure, struct panel *panel,
                       struct cases group, struct cost cost) {
  LIST_ADD(&panel->columns, group_label(&group_example(group)->spec));
  plotter_note_machine(plotter, figure, group_example(group));
  cost_explain(cost, plotter, figure, cost_example(cost, group));
  struct contest contest = plotter_contest(plotter, group, cost);
  double best = best_cost(cost, group, &contest);
  for (size_t row = 1; row <= figure->rows.count; row++) {
    const struct result_case *entry = case_of(group, figure->rows.items[row - 1]);
    const char *gap = entry ? why_no_cell(cost, entry) : NULL;
    const struct result_case *entrant = entry && !gap ? contest_entrant_for(&contest, entry) : NULL;
    double value = entrant ? cost_estimate(cost, entrant).value : NAN;
    add_cell(panel, row, value == best ? 1 : value / best,
             entrant ? ranking_marks(cost.phase, entry) : "");
    if (entrant)
      explain_cell(plotter, figure, &contest, entry);
    if (!entry)
      figure_note(figure, "A dash for which no reason is given is a case that was not run.");
    else if (gap)
      plotter_note_gap(plotter, entry, gap);
    else if (best == 0 && value > 0)
      plotter_note_gap(plotter, entry, "the best is zero");
  }
}

// Adds a row for each collector of the groups that `gets_row`.
static void add_rows(const struct plotter *plotter, struct plot_figure *figure,
                     struct case_groups groups, bool (*gets_row)(const struct result_case *)) {
  for (size_t i = 0; i < groups.count; i++)
    for (size_t j = 0; j < groups.items[i].count; j++) {
      const struct result_case *entry = groups.items[i].items[j];
      if ((!gets_row || gets_row(entry)) &&
          plotter_series(plotter, figure, entry) > figure->rows.count)
        figure_add_row(figure, entry->spec.collector);
    }
}

// Each group is a column.
static void add_heat_map(struct plotter *plotter, struct plot_figure *figure,
                         struct case_groups groups, struct cost cost, const char *title) {
  struct axis x = {
      pool_format("multiple of the column's best (%s)", source_name(cost.metric.source))};
  struct panel *panel = figure_add_panel(figure, title, x, (struct axis){0});
  for (size_t i = 0; i < groups.count; i++)
    add_column(plotter, figure, panel, groups.items[i], cost);
}

static struct case_groups groups_with_cost(struct case_groups groups, struct cost cost) {
  struct case_groups chosen = {0};
  for (size_t i = 0; i < groups.count; i++)
    if (groups.items[i].count > 1 && first_case_with_cost(cost, groups.items[i]))
      LIST_ADD(&chosen, groups.items[i]);
  return chosen;
}

// Groups that do not fit in one figure are shared evenly among several. One group alone gets none.
static struct group_families sheets_of(const struct plotter *plotter, struct cost cost) {
  struct case_groups groups = groups_with_cost(plotter->featured, cost);
  struct group_families sheets = {0};
  size_t count = divide_up(groups.count, plotter->width == WIDTH_PAGE ? 12 : MOST_NARROW_COLUMNS);
  for (size_t sheet = 0; sheet < count && groups.count > 1; sheet++) {
    size_t first = sheet * groups.count / count, end = (sheet + 1) * groups.count / count;
    LIST_ADD(&sheets, (struct case_groups){PRESENT, groups.items + first, end - first});
  }
  return sheets;
}

static void plot_heat_map(struct plotter *plotter, struct case_groups groups, struct cost cost) {
  struct plot_figure *figure = plotter_open(plotter, CHART_GRID, group_example(groups.items[0]));
  const char *what = cost.metric.kind == METRIC_TIME
                         ? "Time"
                         : pool_format("%s misses", metric_short_name(cost.metric));
  figure->title = pool_format("%s in %s", what, phase_title(cost.phase));
  figure->name_suffix =
      pool_format("%s %s %s", source_name(cost.metric.source), what, phase_names[cost.phase]);
  add_rows(plotter, figure, groups, cost.phase == PHASE_COLLECT ? case_collects : NULL);
  add_heat_map(plotter, figure, groups, cost, NULL);
  plotter_close(plotter, figure);
}

void plot_overview(struct plotter *plotter) {
  const struct cost costs[] = {time_cost(PHASE_COLLECT),
                               time_cost(PHASE_TRAVERSE_AFTER),
                               {PHASE_TRAVERSE_AFTER, {SOURCE_HARDWARE, METRIC_L2_MISSES}},
                               {PHASE_TRAVERSE_AFTER, {SOURCE_MODEL, METRIC_L2_MISSES}},
                               time_cost(PHASE_TOTAL)};
  for (size_t i = 0; i < COUNT_OF(costs); i++) {
    struct group_families sheets = sheets_of(plotter, costs[i]);
    for (size_t j = 0; j < sheets.count; j++)
      plot_heat_map(plotter, sheets.items[j], costs[i]);
  }
}

static bool is_no_layout_control(const struct result_case *entry) {
  return !case_is_layout_control(entry);
}

// A heat map for each of two phases. Only the groups that have the second take part.
static void plot_two_times(struct plotter *plotter, const char *workloads, enum phase first,
                           enum phase second) {
  struct group_families sheets = sheets_of(plotter, time_cost(second));
  for (size_t i = 0; i < sheets.count; i++) {
    struct case_groups groups = sheets.items[i];
    struct plot_figure *figure = plotter_open(plotter, CHART_GRID, group_example(groups.items[0]));
    figure->title = pool_format("Times of the collectors on %s", workloads);
    figure->name_suffix = workloads;
    add_rows(plotter, figure, groups, is_no_layout_control);
    add_heat_map(plotter, figure, groups, time_cost(first), phase_title(first));
    add_heat_map(plotter, figure, groups, time_cost(second), phase_title(second));
    plotter_close(plotter, figure);
  }
}

// The times that the sentences of the summary are about.
void plot_summary(struct plotter *plotter) {
  plot_two_times(plotter, "graphs", PHASE_COLLECT, PHASE_TRAVERSE_AFTER);
  plot_two_times(plotter, "programs", PHASE_TOTAL, PHASE_MUTATE);
}
