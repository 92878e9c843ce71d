// Heat maps of collectors against workloads, in which each cell is a multiple of its column's best.
#include "harness/present/plot/kinds/kinds.h"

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
  return LIST_FIND(entry, group, name_equals(entry->spec.collector, collector));
}

// Those that are not ranked can have a multiple below 1. If nobody is ranked, there are no
// multiples.
static void add_column(struct plotter *plotter, struct panel *panel, struct cases group,
                       struct cost cost) {
  LIST_ADD(&panel->columns, group_label(&group_example(group)->spec));
  plotter_note_machine(plotter, group_example(group));
  cost_explain(cost, plotter, cost_example(cost, group));
  struct contest contest = plotter_contest(plotter, group, cost.phase, cost.metric);
  const struct result_case *leader = best_among(&contest, group);
  double best = leader ? cost_estimate(cost, leader).value : NAN;
  for (size_t row = 1; row <= plotter->figure->rows.count; row++) {
    const struct result_case *entry = case_of(group, plotter->figure->rows.items[row - 1]);
    const char *gap = entry ? why_not_shown(&contest, entry) : NULL;
    bool is_shown = entry && !gap;
    double value = is_shown ? cost_estimate(cost, contest_entrant_for(&contest, entry)).value : NAN;
    add_cell(panel, row, value == best ? 1 : value / best,
             is_shown ? plotter_note_rank(plotter, &contest, entry) : "");
    if (!entry)
      figure_note(plotter->figure,
                  "A dash for which no reason is given is a case that was not run.");
    else if (gap)
      plotter_note_gap(plotter, entry, gap);
    else if (best == 0 && value > 0)
      plotter_note_gap(plotter, entry, "the best is zero");
  }
}

// Adds a row for each collector of the groups that `gets_row`.
static void add_rows(const struct plotter *plotter, struct case_groups groups,
                     bool (*gets_row)(const struct result_case *)) {
  FOR_EACH (group, groups)
    FOR_EACH (entry, group)
      if ((!gets_row || gets_row(entry)) &&
          plotter_series(plotter, entry) > plotter->figure->rows.count)
        figure_add_row(plotter->figure, entry->spec.collector);
}

// Each group is a column.
static void add_heat_map(struct plotter *plotter, struct case_groups groups, struct cost cost,
                         const char *title) {
  struct axis x = {
      pool_format("multiple of the column's best (%s)", source_names[cost.metric.source])};
  struct panel *panel = figure_add_panel(plotter->figure, title, x, (struct axis){0});
  FOR_EACH (group, groups)
    add_column(plotter, panel, group, cost);
}

// A group is shown by the phases that its verdicts are about.
static struct case_groups groups_with_cost(struct case_groups groups, struct cost cost) {
  return LIST_WHERE(group, groups,
                    group.count > 1 && first_case_with_cost(cost, group) &&
                        phase_is_aged(cost.phase) == case_is_aged(group_example(group)));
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
  figure->name_suffix = pool_format("%s %s %s", source_names[cost.metric.source], what,
                                    phase_in_file_name(cost.phase));
  add_rows(plotter, groups, phase_is_collection(cost.phase) ? case_collects : NULL);
  add_heat_map(plotter, groups, cost, NULL);
}

void plot_overview(struct plotter *plotter) {
  const struct cost costs[] = {time_cost(PHASE_COLLECT),
                               time_cost(PHASE_TRAVERSE_AFTER),
                               {PHASE_TRAVERSE_AFTER, {SOURCE_HARDWARE, METRIC_L2_MISSES}},
                               {PHASE_TRAVERSE_AFTER, {SOURCE_MODEL, METRIC_L2_MISSES}},
                               time_cost(PHASE_COLLECT_AGED),
                               time_cost(PHASE_TRAVERSE_AGED),
                               {PHASE_TRAVERSE_AGED, {SOURCE_HARDWARE, METRIC_L2_MISSES}},
                               {PHASE_TRAVERSE_AGED, {SOURCE_MODEL, METRIC_L2_MISSES}},
                               time_cost(PHASE_TOTAL)};
  for (size_t i = 0; i < COUNT_OF(costs); i++) {
    FOR_EACH (sheet, sheets_of(plotter, costs[i]))
      plot_heat_map(plotter, sheet, costs[i]);
  }
}

static bool is_no_layout_control(const struct result_case *entry) {
  return !case_declares(entry, DECLARES_LAYOUT_CONTROL);
}

// A heat map for each of two phases. Only the groups that have the second take part.
static void plot_two_times(struct plotter *plotter, const struct phase_set *phases) {

  enum phase first = phases->cost, second = phases->use;
  FOR_EACH (groups, sheets_of(plotter, time_cost(second))) {
    struct plot_figure *figure = plotter_open(plotter, CHART_GRID, group_example(groups.items[0]));
    figure->title = pool_format("Times of the collectors on %s", phases->workloads);
    figure->name_suffix = first == PHASE_TOTAL ? "programs" : "graphs";
    add_rows(plotter, groups, is_no_layout_control);
    add_heat_map(plotter, groups, time_cost(first), phase_title(first));
    add_heat_map(plotter, groups, time_cost(second), phase_title(second));
  }
}

// The times that the sentences of the summary are about.
void plot_summary(struct plotter *plotter) {
  for (size_t set = 0; set < PHASE_SETS; set++)
    plot_two_times(plotter, &phase_sets[set]);
}
