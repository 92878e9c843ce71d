// Figures that say who is best: the Pareto front of one group, and the heat map of them all.
#include "harness/present/plot/kinds/kinds.h"

#include "base/parse.h"

#include <stdlib.h>
#include <string.h>

static int by_x_then_y(const void *first, const void *second) {
  const struct point *a = first, *b = second;
  int order = (a->x.value > b->x.value) - (a->x.value < b->x.value);
  return order ? order : (a->y.value > b->y.value) - (a->y.value < b->y.value);
}

// Why a case's collection time may not be ranked against the others', or NULL.
static const char *why_unranked(const json_t *entry) {
  if (!case_collects(entry))
    return "does not collect";
  if (number_at(entry, "heap.leaked_bytes") > 0)
    return "leaves garbage behind";
  return number_at(entry, "phases.collect.time_ns") == 0 ? "had no collection" : NULL;
}

// The points that no other beats on both axes, from left to right, as one more series.
static void add_pareto_front(struct figure *figure, struct panel *panel) {
  size_t count = panel->point_count;
  qsort(panel->points, count, sizeof(struct point), by_x_then_y);
  size_t front = figure_add_series(figure, "Pareto front", neutral_style());
  const char *names = "";
  struct point last = {.y.value = INFINITY};
  for (size_t i = 0; i < count; i++) {
    struct point point = panel->points[i];
    if (point.y.value >= last.y.value && by_x_then_y(&point, &last) != 0)
      continue;
    last = point;
    names = figure_text(figure, "%s%s%s", names, *names ? ", " : "",
                        figure->series[point.series - 1].name);
    panel_add(panel,
              (struct point){front, reading_exact(point.x.value), reading_exact(point.y.value)});
  }
  figure_note(figure, "On the front by their medians, from the left: %s.", names);
}

void plot_tradeoff(struct survey *survey, const json_t *group) {
  const struct measure collect = {"collect", SOURCE_MEASURED};
  const json_t *example = group_example(group);
  const struct measure use = {case_phases(example)[1], SOURCE_MEASURED};
  struct figure *figure = survey_open_group(
      survey, SHAPE_LINES, group,
      case_is_program(example) ? "Collection against mutator" : "Collection against traversal", "");
  const struct measure measures[] = {collect, use};
  struct axis axes[2];
  for (size_t i = 0; i < 2; i++)
    axes[i] = (struct axis){figure_text(figure, "%s, %s", phase_name(measures[i].phase),
                                        measure_label(measures[i], figure, example)),
                            SCALE_LOG};
  struct panel *panel = figure_add_panel(figure, NULL, axes[0], axes[1]);
  measure_explain(collect, survey, figure, example);
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    struct reading x = measure_read(collect, entry), y = measure_read(use, entry);
    if (why_unranked(entry))
      survey_note_gap(survey, entry, why_unranked(entry));
    else if (isfinite(x.value) && isfinite(y.value))
      panel_add(panel, (struct point){survey_series(survey, figure, entry), x, y});
    else
      survey_note_gap(survey, entry, case_gap(entry));
  }
  if (panel->point_count > 0)
    add_pareto_front(figure, panel);
  survey_close(survey, figure);
}

static const char *why_no_cell(struct measure measure, const json_t *entry) {
  if (!entry)
    return NULL;
  if (!isfinite(measure_read(measure, entry).value))
    return case_gap(entry);
  return strcmp(measure.phase, "collect") == 0 ? why_unranked(entry) : NULL;
}

static void add_cell(struct figure *figure, struct panel *panel, size_t row, double multiple) {
  bool known = isfinite(multiple);
  const char *text = !known            ? "–"
                     : multiple < 9.95 ? figure_text(figure, "%.1f", multiple)
                     : multiple < 9999 ? figure_text(figure, "%.0f", multiple)
                                       : ">9999";
  panel_add(panel, (struct point){known ? row : 0, reading_exact((double)panel->column_count),
                                  reading_exact((double)row), known ? multiple : 1, text});
}

static const json_t *case_of(const json_t *group, const char *collector) {
  for (size_t i = 0; i < json_array_size(group); i++)
    if (name_equals(text_at(json_array_get(group, i), "collector"), collector))
      return json_array_get(group, i);
  return NULL;
}

static void add_column(struct survey *survey, struct figure *figure, struct panel *panel,
                       const json_t *group, struct measure measure) {
  char *label = group_label(group_example(group));
  panel->columns[panel->column_count++] = figure_text(figure, "%s", label);
  free(label);
  survey_note_machine(survey, figure, group_example(group));
  measure_explain(measure, survey, figure, measure_example(measure, group));
  double best = INFINITY;
  for (size_t i = 0; i < json_array_size(group); i++)
    if (!why_no_cell(measure, json_array_get(group, i)))
      best = fmin(best, measure_read(measure, json_array_get(group, i)).value);
  for (size_t row = 1; row <= figure->row_count; row++) {
    const json_t *entry = case_of(group, figure->rows[row - 1]);
    const char *gap = why_no_cell(measure, entry);
    double value = gap ? NAN : measure_read(measure, entry).value;
    add_cell(figure, panel, row, value == best ? 1 : value / best);
    if (gap)
      survey_note_gap(survey, entry, gap);
    else if (!entry)
      figure_note(figure, "A dash for which no reason is given is a case that was not run.");
    else if (best == 0 && value > 0)
      survey_note_gap(survey, entry, "the best is zero");
  }
}

// As many columns as fit go into each figure.
static void plot_heat_maps(struct survey *survey, const json_t *groups, struct measure measure) {
  size_t count = json_array_size(groups);
  size_t sheets = divide_up(count, survey->width == WIDTH_PAGE ? MAX_COLUMNS : 6);
  for (size_t sheet = 0; sheet < sheets; sheet++) {
    size_t first = sheet * count / sheets, end = (sheet + 1) * count / sheets;
    struct figure *figure =
        survey_open(survey, SHAPE_GRID, group_example(json_array_get(groups, first)));
    const char *what = measure.source == SOURCE_MEASURED
                           ? "Time"
                           : figure_text(figure, "%s misses", level_name(measure.level));
    figure->title = figure_text(figure, "%s in %s", what, phase_name(measure.phase));
    figure->subject =
        figure_text(figure, "%s %s %s", source_name(measure.source), what, measure.phase);
    for (size_t i = first; i < end; i++) {
      size_t index = 0;
      json_t *entry = NULL;
      json_array_foreach(json_array_get(groups, i), index, entry) {
        bool is_control = strcmp(measure.phase, "collect") == 0 && !case_collects(entry);
        if (!is_control && survey_series(survey, figure, entry) > figure->row_count)
          figure_add_row(figure, text_at(entry, "collector"));
      }
    }
    struct axis x = {
        figure_text(figure, "multiple of the column's best (%s)", source_name(measure.source))};
    struct panel *panel = figure_add_panel(figure, NULL, x, (struct axis){0});
    for (size_t i = first; i < end; i++)
      add_column(survey, figure, panel, json_array_get(groups, i), measure);
    survey_close(survey, figure);
  }
}

void plot_overview(struct survey *survey) {
  static const struct measure measures[] = {{"collect", SOURCE_MEASURED},
                                            {"traverse_after", SOURCE_MEASURED},
                                            {"traverse_after", SOURCE_HARDWARE, LEVEL_L2},
                                            {"traverse_after", SOURCE_MODEL, LEVEL_L2},
                                            {"total", SOURCE_MEASURED}};
  for (size_t i = 0; i < COUNT_OF(measures); i++) {
    json_t *groups = json_array(), *group = NULL;
    size_t index = 0;
    json_array_foreach(survey->featured, index, group) {
      if (json_array_size(group) > 1 && measure_is_in(measures[i], group))
        json_array_append(groups, group);
    }
    if (json_array_size(groups) > 1)
      plot_heat_maps(survey, groups, measures[i]);
    json_decref(groups);
  }
}
