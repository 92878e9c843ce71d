// Figures of how costs scale. Each has a line for each collector through a family of groups, such
// as one workload at several sizes.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/judge/payback.h"

// What varies along the x axis.
struct variable {
  double (*value)(const struct result_case *entry); // NAN if the case does not record it
  struct axis axis;
  enum { NO_MARKS, MARKS_IN_BYTES, MARKS_IN_LIVE_DATA } cache_marks;
};

static double size_bytes(const struct result_case *entry) {
  return spec_live_bytes(&entry->spec);
}

static double heap_factor(const struct result_case *entry) {
  return value_of(entry->heap.factor);
}

static double values_sorted(const struct result_case *entry) {
  return property_number(&entry->spec.workload_options, "values");
}

static double scatter_percent(const struct result_case *entry) {
  return 100 * property_number(&entry->spec.workload_options, "scatter");
}

static double churn_percent(const struct result_case *entry) {
  return case_is_aged(entry) ? 100 * property_number(&entry->spec.workload_options, "churn") : NAN;
}

static const struct variable by_churn = {
    churn_percent, {"churn, % of objects replaced", SCALE_SHARES}, NO_MARKS};
static const struct variable by_scatter = {
    scatter_percent, {"scatter, % of objects out of order", SCALE_SHARES}, NO_MARKS};
static const struct variable by_size = {
    size_bytes, {"live data, bytes", SCALE_BYTES}, MARKS_IN_BYTES};
static const struct variable by_heap = {
    heap_factor, {"heap limit, multiples of the peak live data", SCALE_VALUES}, MARKS_IN_LIVE_DATA};
static const struct variable by_input = {values_sorted, {"values sorted", SCALE_VALUES}, NO_MARKS};

static void add_group_points(struct plotter *plotter, struct panel *panel, struct cases group,
                             const struct variable *variable, struct cost cost) {
  plotter_note_machine(plotter, group_example(group));
  FOR_EACH (entry, group) {
    if (phase_is_collection(cost.phase) && !case_collects(entry))
      continue;
    double x = variable->value(isnan(variable->value(entry)) ? group_example(group) : entry);
    struct estimate y = cost_estimate(cost, entry);
    if (!isfinite(y.value))
      plotter_note_gap(plotter, entry, gap_reason(entry));
    else if (phase_is_collection(cost.phase))
      plotter_note_collection(plotter, entry, cost.phase);
    if (isfinite(x))
      panel_add(panel, (struct plot_point){plotter_series(plotter, entry), estimate_exact(x), y});
  }
}

// Adds nothing if no case of the family has a value for the cost.
static void add_family_panel(struct plotter *plotter, struct case_groups family,
                             const struct variable *variable, struct cost cost, const char *title) {
  struct cases with_cost = LIST_FIND(group, family, first_case_with_cost(cost, group));
  const struct result_case *example = first_case_with_cost(cost, with_cost);
  if (!example)
    return;
  struct axis y = {cost_label(cost, example),
                   cost.metric.kind == METRIC_TIME ? SCALE_LOG : SCALE_LINEAR};
  struct panel *panel = figure_add_panel(plotter->figure, title, variable->axis, y);
  cost_explain(cost, plotter, example);
  FOR_EACH (group, family)
    add_group_points(plotter, panel, group, variable, cost);
  // A point without a y is sorted between its neighbours, so that the line breaks there.
  LIST_SORT(point, panel->points, point.x.value);
  if (variable->cache_marks != NO_MARKS)
    mark_caches(cost.metric.source, plotter, panel, example,
                variable->cache_marks == MARKS_IN_BYTES ? 1 : value_of(example->heap.live_bytes));
}

// One phase's time, then its misses at each level from each source that there is.
static void add_phase_panels(struct plotter *plotter, struct case_groups family,
                             const struct variable *variable, enum phase phase) {
  add_family_panel(plotter, family, variable, time_cost(phase), NULL);
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++)
    for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++)
      add_family_panel(plotter, family, variable, (struct cost){phase, {source, level}}, NULL);
}

static const struct result_case *family_example(struct case_groups family) {
  return group_example(family.items[0]);
}

static void plot_phase_by_size(struct plotter *plotter, struct case_groups family,
                               enum phase phase) {
  const struct result_case *entry = family_example(family);
  struct plot_figure *figure = plotter_open(plotter, CHART_LINES, entry);
  const char *workload = with_heap(entry->spec.workload, &entry->spec);
  figure->title = pool_format("Cost of %s against size: %s", phase_title(phase), workload);
  figure->name_suffix = pool_format("%s %s", phase_in_file_name(phase), workload);
  add_phase_panels(plotter, family, &by_size, phase);
}

// In a run of Tian's cases, the figures of the traversals belong to the kind "tian". All the others
// belong to "sizes". His cases are about a first collection.
static void plot_by_size(struct plotter *plotter, bool wants_tians) {
  bool is_tians_run = result_has_paper(plotter->result, "tian");
  FOR_EACH (family, group_families(plotter->groups, VARY_SIZE))
    FOR_EACH (phase, is_tians_run ? phase_sets[FIRST_COLLECTION].shown
                                  : collection_and_use(family.items[0]))
      if (family.count > 1 && wants_tians == (is_tians_run && phase == PHASE_TRAVERSE_AFTER))
        plot_phase_by_size(plotter, family, phase);
}

void plot_sizes(struct plotter *plotter) {
  plot_by_size(plotter, false);
}

void plot_tian(struct plotter *plotter) {
  plot_by_size(plotter, true);
}

void plot_heap_sizes(struct plotter *plotter) {
  FOR_EACH (family, group_families(plotter->groups, VARY_HEAP)) {
    if (family.count < 2)
      continue;
    const struct result_case *entry = family_example(family);
    struct plot_figure *figure = plotter_open(plotter, CHART_LINES, entry);
    figure->name_suffix =
        pool_format("%s, %s", entry->spec.workload, format_bytes(size_bytes(entry)));
    figure->title = pool_format("Total cost against heap size: %s", figure->name_suffix);
    add_phase_panels(plotter, family, &by_heap, PHASE_TOTAL);
  }
}

// Keeps the first group for each value of the variable.
static struct case_groups distinct_groups(struct case_groups family,
                                          const struct variable *variable) {
  struct case_groups distinct = {0};
  struct texts values = {0};
  FOR_EACH (group, family) {
    double value = variable->value(group_example(group));
    if (!isnan(value) && texts_add_format(&values, "%a", value) == distinct.count)
      LIST_ADD(&distinct, group);
  }
  return distinct;
}

void plot_sort_time(struct plotter *plotter) {
  FOR_EACH (family, group_families(plotter->groups, VARY_OPTIONS)) {
    const struct result_case *entry = family_example(family);
    struct case_groups inputs = distinct_groups(family, &by_input);
    if (!texts_are_equal(entry->spec.workload_name, "bubble-sort") || inputs.count < 2)
      continue;
    struct plot_figure *figure = plotter_open(plotter, CHART_LINES, entry);
    figure->name_suffix = with_heap(entry->spec.workload_name, &entry->spec);
    figure->title = pool_format("Total time against input size: %s", figure->name_suffix);
    add_family_panel(plotter, inputs, &by_input, time_cost(PHASE_TOTAL), NULL);
  }
}

// A point for each collector: the traversals after which it has cost less in all than `none`.
static void add_break_evens(struct plotter *plotter, struct plot_points *points,
                            struct cases group) {
  struct cases cases = cases_that_are_ok(group);
  const struct result_case *none = case_that_declares(cases, DECLARES_KEEPS_GARBAGE);
  struct payback_contests contests = payback_contests_of(cases, &phase_sets[FIRST_COLLECTION]);
  for (size_t i = 0; none && i < cases.count; i++) {
    const struct result_case *entry = cases.items[i];
    if (!case_collects(entry))
      continue;
    struct break_even even = break_even_of(&contests, entry, none);
    struct estimate traversals = {value_of(even.traversals), even.range.low, even.range.high};
    if (even.outcome != BREAK_EVEN_AFTER || !(even.range.low > 0))
      traversals = estimate_exact(even.outcome == BREAK_EVEN_AFTER ? traversals.value : NAN);
    LIST_ADD(points, (struct plot_point){plotter_series(plotter, entry),
                                         estimate_exact(scatter_percent(entry)), traversals});
  }
}

// Adds nothing if no collection ever pays, or if `none` was not run.
static void add_break_even_panel(struct plotter *plotter, struct case_groups family) {
  struct plot_points points = {0};
  FOR_EACH (group, family)
    add_break_evens(plotter, &points, group);
  if (!LIST_ANY(point, points, isfinite(point.y.value)))
    return;
  LIST_SORT(point, points, point.x.value);
  figure_add_panel(plotter->figure, "when the collection has paid for itself", by_scatter.axis,
                   (struct axis){"traversals (measured)", SCALE_LOG})
      ->points = points;
  figure_note(plotter->figure,
              "A collection has paid for itself once back-to-back traversals have saved its time, "
              "against those after none. Where they are not clearly faster, there is no point.");
}

void plot_scatter(struct plotter *plotter) {
  FOR_EACH (groups, group_families(plotter->groups, VARY_SCATTER)) {
    struct case_groups family = distinct_groups(groups, &by_scatter);
    if (family.count < 3)
      continue;
    const struct result_case *entry = family_example(family);
    struct plot_figure *figure = plotter_open(plotter, CHART_LINES, entry);
    struct case_spec spec = entry->spec;
    spec.workload = workload_without_scatter(spec.workload);
    figure->name_suffix = group_name(spec);
    figure->title = pool_format("Cost against scatter: %s", group_label(&spec));
    FOR_EACH (phase, phase_sets[FIRST_COLLECTION].shown)
      add_family_panel(plotter, family, &by_scatter, time_cost(phase), phase_title(phase));
    add_break_even_panel(plotter, family);
  }
}

// The family goes by rising churn.
static void add_churn_panel(struct plotter *plotter, struct case_groups family, enum phase phase) {
  add_family_panel(plotter, family, &by_churn, time_cost(phase), phase_title(phase));
  struct panels panels = plotter->figure->panels;
  struct texts story = {0};
  FOR_EACH (leader, leaders_in_turn(family, phase)) {
    LIST_ADD(&story, pool_format("%s from %g%%", leader->spec.collector, churn_percent(leader)));
    if (story.count > 1 && panels.count > 0)
      LIST_ADD(&panels.items[panels.count - 1]->marks,
               (struct axis_mark){leader->spec.collector, churn_percent(leader)});
  }
  if (story.count > 0)
    figure_note_format(plotter->figure, "The lead in the %s: %s.", phase_title(phase),
                       texts_joined(story, ", "));
}

void plot_ageing(struct plotter *plotter) {
  FOR_EACH (groups, group_families(plotter->groups, VARY_CHURN)) {
    struct case_groups family = distinct_groups(groups, &by_churn);
    if (family.count < 2)
      continue;
    LIST_SORT(group, family, churn_percent(group_example(group)));
    struct plot_figure *figure = plotter_open(plotter, CHART_LINES, family_example(family));
    struct case_spec spec = family_example(family)->spec;
    spec.workload = workload_without_churn(spec.workload);
    figure->name_suffix = group_name(spec);
    figure->title = pool_format("Cost against churn: %s", group_label(&spec));
    FOR_EACH (phase, phase_sets[AGED_HEAP].shown)
      add_churn_panel(plotter, family, phase);
    figure_note_format(figure, "Collections after the first: %g.",
                       property_number(&spec.workload_options, "age"));
    figure_note(figure, "A vertical line marks where a collector has clearly taken the lead.");
  }
}
