// What more threads gain in a collection, and what the layout then costs the program. A line joins
// the cases that differ only in their number of threads.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/judge/floors.h"

struct threads_figure {
  struct plotter *plotter;
  struct plot_figure *figure;
  struct cases group;
  struct one_thread_cases alone;
  struct panel *speed_up, *collection, *slow_down, *mutation;
};

// Each line starts with its one-thread case, and has at least one more.
static struct case_groups lines_of(struct cases group) {
  struct case_groups lines = {0};
  struct one_thread_cases alone = one_thread_cases_of(group);
  FOR_EACH (other, group) {
    struct cases line = LIST_WHERE(entry, group, one_thread_case(&alone, entry) == other);
    LIST_SORT(entry, line, case_threads(entry));
    if (line.count > 1)
      LIST_ADD(&lines, line);
  }
  return lines;
}

// The script draws a ring around a point whose shade is 1.
static void add_point(struct panel *panel, size_t series, const struct result_case *entry,
                      struct estimate y) {
  panel_add(panel, (struct plot_point){series, estimate_exact((double)case_threads(entry)), y,
                                       .shade = case_lacks_cores(entry)});
}

// Any gap between the times of identical layouts is noise.
static struct estimate slow_down(const struct threads_figure *self, const struct result_case *entry,
                                 const struct result_case *alone) {
  if (entry == alone || !layouts_are_identical(entry, alone, PHASE_TRAVERSE_AFTER))
    return ratio_as_estimate(metric_ratio(entry, alone, PHASE_TRAVERSE_AFTER, time_metric, true));
  figure_note(self->figure, "A layout that is identical to one thread's has a slow-down of 1.");
  return estimate_exact(1);
}

static void add_collector_line(const struct threads_figure *self, struct cases line) {
  const struct result_case *alone = line.items[0];
  size_t series = plotter_series(self->plotter, alone);
  self->figure->series.items[series - 1].name = collector_without_threads(alone->spec.collector);
  FOR_EACH (entry, line) {
    add_point(self->speed_up, series, entry, ratio_as_estimate(speed_up(&self->alone, entry)));
    add_point(self->collection, series, entry, cost_estimate(time_cost(PHASE_COLLECT), entry));
    add_point(self->slow_down, series, entry, slow_down(self, entry, alone));
    add_point(self->mutation, series, entry, cost_estimate(time_cost(PHASE_TRAVERSE_AFTER), entry));
    if (case_is_ok(entry))
      plotter_note_collection(self->plotter, entry, PHASE_COLLECT);
    else
      plotter_note_gap(self->plotter, entry, gap_reason(entry));
    if (case_left_helpers_asleep(entry))
      figure_note_format(self->figure, "%s had too little to share, so one thread did all.",
                         entry->spec.collector);
    if (case_lacks_cores(entry))
      figure_note_format(self->figure, "A ring marks more threads than cores (%.0f).",
                         value_of(entry->cores));
  }
}

static struct estimate floor_estimate(const struct result_case *entry, enum phase phase) {
  return estimate_per_unit(case_floor(entry, phase), entry, phase);
}

static void add_floor_lines(const struct threads_figure *self) {
  struct cases floors = cases_for_access_floors(self->group);
  if (floors.count == 0)
    return;
  struct series_style style = neutral_style();
  style.dashes = 2;
  style.marker = 1; // a cross, which cannot be taken for a ring
  size_t access = figure_add_series(self->figure, floor_name(PHASE_COLLECT), style);
  style.dashes = 3;
  style.marker = 2;
  size_t walk = figure_add_series(self->figure, floor_name(PHASE_TRAVERSE_AFTER), style);
  FOR_EACH (entry, floors) {
    add_point(self->speed_up, access, entry,
              ratio_as_estimate(floor_speed_up(&self->alone, entry)));
    add_point(self->collection, access, entry, floor_estimate(entry, PHASE_COLLECT));
    panel_add(self->mutation, (struct plot_point){walk, estimate_exact((double)case_threads(entry)),
                                                  floor_estimate(entry, PHASE_TRAVERSE_AFTER)});
  }
}

static struct panel *add_panel(struct plot_figure *figure, const char *title, const char *label,
                               enum axis_scale scale) {
  return figure_add_panel(figure, title, (struct axis){"collecting threads", SCALE_VALUES},
                          (struct axis){label, scale});
}

static void plot_group(struct plotter *plotter, struct cases group) {
  const struct result_case *example = group_example(group);
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_LINES, group, "Parallel collection", "");
  struct threads_figure self = {plotter, figure, group, one_thread_cases_of(group)};
  struct cost collection = time_cost(PHASE_COLLECT), mutation = time_cost(PHASE_TRAVERSE_AFTER);
  figure->has_pairs = true;
  self.speed_up = add_panel(figure, "speed-up of the collection",
                            "times as fast as with one thread (measured)", SCALE_LINEAR);
  self.collection =
      add_panel(figure, phase_title(PHASE_COLLECT), cost_label(collection, example), SCALE_LOG);
  self.slow_down =
      add_panel(figure, pool_format("slow-down of the %s", phase_title(PHASE_TRAVERSE_AFTER)),
                "times as long as with one thread (measured)", SCALE_LINEAR);
  self.mutation = add_panel(figure, phase_title(PHASE_TRAVERSE_AFTER),
                            cost_label(mutation, example), SCALE_LOG);
  cost_explain(collection, plotter, example);
  note_paired_ratios(figure, example);
  FOR_EACH (line, lines_of(group))
    add_collector_line(&self, line);
  add_floor_lines(&self);
  FOR_EACH (entry, group)
    if (case_is_parallel(entry) && !one_thread_case(&self.alone, entry))
      plotter_note_gap(plotter, entry, "no case with one thread");
}

void plot_threads(struct plotter *plotter) {
  struct case_groups groups = LIST_WHERE(
      group, plotter->groups, !case_is_program(group_example(group)) && lines_of(group).count > 0);
  if (!plotter->features_every_group)
    groups = one_group_per_workload(groups);
  FOR_EACH (group, groups)
    plot_group(plotter, group);
}
