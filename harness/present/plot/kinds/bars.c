// Figures with a bar for each collector of one group.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/judge/floors.h"

void add_bar(struct panel *panel, size_t row, size_t series, struct estimate estimate,
             const char *gap) {
  const char *text = isfinite(estimate.value) ? format_number(estimate.value) : gap;
  panel_add(panel,
            (struct plot_point){series, estimate, estimate_exact((double)row), .text = text});
}

void add_piece(struct panel *panel, size_t row, size_t series, double start, double length) {
  if (length > 0)
    panel_add(panel, (struct plot_point){
                         series, {start, start, start + length}, estimate_exact((double)row)});
}

struct panel *add_cost_panel(const struct plotter *plotter, struct cases group, const char *title,
                             struct cost cost) {
  const struct result_case *example = cost_example(cost, group);
  cost_explain(cost, plotter, example);
  return figure_add_panel(plotter->figure, title, (struct axis){cost_label(cost, example)},
                          (struct axis){0});
}

static void add_bars(struct plotter *plotter, struct cases group, const char *title,
                     struct cost cost) {
  struct panel *panel = add_cost_panel(plotter, group, title, cost);
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    add_bar(panel, i + 1, i + 1, cost_estimate(cost, entry), gap_reason(entry));
    if (phase_is_collection(cost.phase))
      plotter_note_collection(plotter, entry, cost.phase);
  }
}

void plot_times(struct plotter *plotter, struct cases group) {
  plotter_open_group(plotter, CHART_BARS, group, "Time", "");
  FOR_EACH (set, case_phase_sets(group_example(group))) {
    add_bars(plotter, group, phase_title(set.collect), time_cost(set.collect));
    add_bars(plotter, group, phase_title(set.use), time_cost(set.use));
    if (set.cost != set.collect)
      add_bars(plotter, group, phase_title(set.cost), time_cost(set.cost));
  }
}

static void add_multiples_of_floor(struct plotter *plotter, struct cases group, enum phase phase) {
  struct axis x = {pool_format("multiple of the %s (measured)", floor_name(phase))};
  struct panel *panel = figure_add_panel(plotter->figure, phase_title(phase), x, (struct axis){0});
  LIST_ADD(&panel->marks, (struct axis_mark){"floor", 1});
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    bool is_idle = phase == PHASE_COLLECT && case_is_ok(entry) && !case_collects(entry);
    add_bar(panel, i + 1, i + 1, ratio_as_estimate(over_floor(entry, phase)),
            is_idle && !case_declares(entry, DECLARES_LAYOUT_CONTROL) ? "does not collect"
                                                                      : gap_reason(entry));
    if (phase == PHASE_COLLECT)
      plotter_note_collection(plotter, entry, phase);
  }
}

void plot_floors(struct plotter *plotter, struct cases group) {
  if (!cases_have_floors(group))
    return;
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_BARS, group, "Distance from the floors", "");
  note_paired_ratios(figure, group_example(group));
  figure_note(figure, "The access floor is a copy that is told every address in advance, with as "
                      "many threads as the collector. The walk floor is the traversal after "
                      "first-touch.");
  if (cases_where(group, case_is_concurrent, true).count > 0)
    figure_note(figure, "A concurrent thread adds none to the access floor's threads.");
  add_multiples_of_floor(plotter, group, PHASE_COLLECT);
  add_multiples_of_floor(plotter, group, PHASE_TRAVERSE_AFTER);
}

void plot_places(struct plotter *plotter, struct cases group) {
  struct place_scale scale = place_scale_of(group);
  if (!scale.is_usable)
    return;
  struct cost cost = time_cost(PHASE_TRAVERSE_AFTER);
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_BARS, group, "Layouts between the controls", "");
  add_bars(plotter, group, phase_title(cost.phase), cost);
  struct panel *panel = figure->panels.items[0];
  for (size_t i = 0; i < group.count; i++) {
    double place = layout_place(scale, group.items[i]);
    if (!isnan(place))
      panel->points.items[i].text = format_whole_percent(place);
    else if (work_elsewhere(group.items[i]))
      panel->points.items[i].text = "no place";
  }
  LIST_ADD(&panel->marks,
           (struct axis_mark){"first-touch", cost_estimate(cost, scale.first_touch).value});
  LIST_ADD(&panel->marks, (struct axis_mark){"shuffle", cost_estimate(cost, scale.shuffle).value});
  figure_note(figure, "Beside each bar is its place between first-touch (0%) and shuffle (100%).");
}

static void plot_phase_misses(struct plotter *plotter, struct cases group, enum phase phase,
                              enum metric_source source) {
  const char *topic = pool_format("Misses in %s", phase_title(phase));
  const char *variant = pool_format("%s %s", source_names[source], phase_in_file_name(phase));
  plotter_open_group(plotter, CHART_BARS, group, topic, variant);
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_TLB_MISSES; level++) {
    struct cost cost = {phase, {source, level}};
    add_bars(plotter, group, metric_short_name(cost.metric), cost);
  }
}

void plot_misses(struct plotter *plotter, struct cases group) {
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++)
    FOR_EACH (phase, collection_and_use(group))
      plot_phase_misses(plotter, group, phase, source);
}

// A way in which the model splits its misses. Each piece becomes a segment of a stacked bar.
struct split {
  enum { BY_REGION, BY_STEP, BY_PREFETCH } by;
  const char *topic;
  struct {
    const char *key, *name; // in the result, and in the legend
  } pieces[8];              // ends with a NULL key
};

static double piece_value(const struct split *split, size_t piece, struct cost cost,
                          const struct result_case *entry) {
  const struct model_figures *model = &entry->phases[cost.phase].model;
  const struct miss_breakdown *pieces = split->by == BY_REGION ? &model->by_region
                                        : split->by == BY_STEP ? &model->by_step
                                                               : &model->by_prefetch;
  struct model_figures part = {.total = misses_named(pieces, split->pieces[piece].key)};
  if (isnan(cost_estimate(cost, entry).value))
    return NAN;
  return value_of(model_figure(&part, cost.metric.kind)) / case_divisor(entry, cost.phase);
}

static void add_stacks(const struct plotter *plotter, struct cases group, const struct split *split,
                       const char *title, struct cost cost) {
  struct panel *panel = add_cost_panel(plotter, group, title, cost);
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    double start = 0;
    for (size_t piece = 0; split->pieces[piece].key; piece++) {
      double value = piece_value(split, piece, cost, entry);
      if (!(value > 0))
        continue;
      // The series is added when it is first needed, so the legend lists only those that occur.
      size_t series = figure_series(plotter->figure, split->pieces[piece].name, piece_style(piece));
      add_piece(panel, i + 1, series, start, value);
      start += value;
    }
    add_bar(panel, i + 1, 0, cost_estimate(cost, entry), gap_reason(entry));
  }
}

// Splits the collection's misses, with a panel for each level of cache.
static void plot_split_by_level(struct plotter *plotter, struct cases group,
                                const struct split *split) {
  const char *collection = case_is_aged(group_example(group)) ? "Aged collection" : "Collection";
  plotter_open_group(plotter, CHART_STACKS, group, pool_format("%s's %s", collection, split->topic),
                     "");
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    struct cost cost = {group_phases(group)->collect, {SOURCE_MODEL, level}};
    add_stacks(plotter, group, split, metric_short_name(cost.metric), cost);
  }
}

void plot_regions(struct plotter *plotter, struct cases group) {
  static const struct split split = {BY_REGION,
                                     "misses by what was touched",
                                     {{"from_space", "from-space"},
                                      {"to_space", "to-space"},
                                      {"heap", "heap"},
                                      {"work_list", "work list"},
                                      {"tables", "mark bits and tables"},
                                      {"roots", "roots"},
                                      {"input", "input"}}};
  plot_split_by_level(plotter, group, &split);
}

void plot_steps(struct plotter *plotter, struct cases group) {
  static const struct split split = {BY_STEP,
                                     "misses by step",
                                     {{"mark", "mark"},
                                      {"sweep", "sweep"},
                                      {"copy", "copy"},
                                      {"update", "update"},
                                      {"other", "other"}}};
  plot_split_by_level(plotter, group, &split);
}

// Splits the last level's misses by whether a prefetch hides them, with a panel for each phase.
void plot_prefetching(struct plotter *plotter, struct cases group) {
  static const struct split split = {BY_PREFETCH,
                                     "Misses that a prefetch hides",
                                     {{"exposed", "exposed"},
                                      {"sequential", "sequential"},
                                      {"prefetched", "prefetched in software"}}};

  plotter_open_group(plotter, CHART_STACKS, group, split.topic, "");
  FOR_EACH (phase, collection_and_use(group))
    add_stacks(plotter, group, &split, phase_title(phase),
               (struct cost){phase, {SOURCE_MODEL, METRIC_LLC_MISSES}});
}
