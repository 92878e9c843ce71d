// Figures with a line for each collector through a family of groups, such as one workload's sizes.
#include "harness/present/plot/kinds/kinds.h"

#include "base/units.h"

#include <stdlib.h>
#include <string.h>

struct sweep {
  const char *path; // of a case's x
  struct axis axis;
  enum { NO_MARKS, MARKS_IN_BYTES, MARKS_IN_LIVE_DATA } marks;
};

static const struct sweep by_size = {"size", {"live data, bytes", SCALE_BYTES}, MARKS_IN_BYTES};

// A case that is missing stays between its neighbours, so that the line breaks there.
static int by_x(const void *first, const void *second) {
  const struct point *a = first, *b = second;
  return (a->x.value > b->x.value) - (a->x.value < b->x.value);
}

// A case of the family that has the measure, or NULL.
static const json_t *family_example(const json_t *family, struct measure measure) {
  for (size_t i = 0; i < json_array_size(family); i++)
    if (measure_is_in(measure, json_array_get(family, i)))
      return measure_example(measure, json_array_get(family, i));
  return NULL;
}

static void add_group_points(struct survey *survey, struct figure *figure, struct panel *panel,
                             const json_t *group, const char *x_path, struct measure measure) {
  survey_note_machine(survey, figure, group_example(group));
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    double x = number_at(value_at(entry, x_path) ? entry : group_example(group), x_path);
    struct reading y = measure_read(measure, entry);
    if (strcmp(measure.phase, "collect") == 0 && !case_collects(entry))
      continue;
    if (!isfinite(y.value))
      survey_note_gap(survey, entry, case_gap(entry));
    if (isfinite(x))
      panel_add(panel, (struct point){survey_series(survey, figure, entry), reading_exact(x), y});
  }
}

static void add_sweep_panel(struct survey *survey, struct figure *figure, const json_t *family,
                            const struct sweep *sweep, struct measure measure) {
  const json_t *example = family_example(family, measure);
  if (!example)
    return;
  struct axis y = {measure_label(measure, figure, example),
                   measure.source == SOURCE_MEASURED ? SCALE_LOG : SCALE_LINEAR};
  struct panel *panel = figure_add_panel(figure, NULL, sweep->axis, y);
  measure_explain(measure, survey, figure, example);
  for (size_t i = 0; i < json_array_size(family); i++)
    add_group_points(survey, figure, panel, json_array_get(family, i), sweep->path, measure);
  if (panel->point_count > 0)
    qsort(panel->points, panel->point_count, sizeof(struct point), by_x);
  if (sweep->marks != NO_MARKS)
    mark_caches(measure.source, survey, figure, panel, example,
                sweep->marks == MARKS_IN_BYTES ? 1 : number_at(example, "heap.live_bytes"));
}

// One phase's time, then its misses at each level from each source that there is.
static void add_phase_panels(struct survey *survey, struct figure *figure, const json_t *family,
                             const struct sweep *sweep, const char *phase) {
  add_sweep_panel(survey, figure, family, sweep, (struct measure){phase, SOURCE_MEASURED});
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++)
    for (enum level level = LEVEL_L1; level <= LEVEL_LLC; level++)
      add_sweep_panel(survey, figure, family, sweep, (struct measure){phase, source, level});
}

static const json_t *first_case(const json_t *family) {
  return group_example(json_array_get(family, 0));
}

// "gcbench, heap 3x"
static const char *with_heap(struct figure *figure, const json_t *entry, const char *key) {
  const char *heap = text_at(entry, "heap_setting");
  bool has_heap = *heap && strcmp(heap, "default") != 0;
  return figure_text(figure, "%s%s%s", text_at(entry, key), has_heap ? ", heap " : "",
                     has_heap ? heap : "");
}

static void plot_phase_by_size(struct survey *survey, const json_t *family, const char *phase) {
  struct figure *figure = survey_open(survey, SHAPE_LINES, first_case(family));
  const char *workload = with_heap(figure, first_case(family), "workload");
  figure->title = figure_text(figure, "Cost of %s against size: %s", phase_name(phase), workload);
  figure->subject = figure_text(figure, "%s %s", phase, workload);
  add_phase_panels(survey, figure, family, &by_size, phase);
  survey_close(survey, figure);
}

// In a run of Tian's cases, the traversals have a kind of their own.
static void plot_by_size(struct survey *survey, bool tians) {
  json_t *families = groups_that_vary(survey->groups, VARY_SIZE), *family = NULL;
  size_t index = 0;
  json_array_foreach(families, index, family) {
    const char *const *phases = case_phases(first_case(family));
    for (size_t i = 0; i < 2; i++)
      if (tians ==
          (result_has_paper(survey->result, "tian") && !strcmp(phases[i], "traverse_after")))
        plot_phase_by_size(survey, family, phases[i]);
  }
  json_decref(families);
}

void plot_sizes(struct survey *survey) {
  plot_by_size(survey, false);
}

void plot_tian(struct survey *survey) {
  plot_by_size(survey, true);
}

void plot_heap_sizes(struct survey *survey) {
  static const struct sweep by_heap = {
      "heap.factor",
      {"heap limit, multiples of the peak live data", SCALE_VALUES},
      MARKS_IN_LIVE_DATA};
  json_t *families = groups_that_vary(survey->groups, VARY_HEAP), *family = NULL;
  size_t index = 0;
  json_array_foreach(families, index, family) {
    const json_t *entry = first_case(family);
    struct figure *figure = survey_open(survey, SHAPE_LINES, entry);
    figure->subject = figure_text(figure, "%s, %s", text_at(entry, "workload"),
                                  format_bytes(number_at(entry, "size")).text);
    figure->title = figure_text(figure, "Total cost against heap size: %s", figure->subject);
    add_phase_panels(survey, figure, family, &by_heap, "total");
    survey_close(survey, figure);
  }
  json_decref(families);
}

// Keeps the first group for each number of values.
static json_t *distinct_inputs(const json_t *family, const char *path) {
  json_t *distinct = json_array();
  for (size_t i = 0; i < json_array_size(family); i++) {
    double values = number_at(group_example(json_array_get(family, i)), path);
    bool is_new = true;
    for (size_t j = 0; j < i; j++)
      is_new = is_new && number_at(group_example(json_array_get(family, j)), path) != values;
    if (is_new)
      json_array_append(distinct, json_array_get(family, i));
  }
  return distinct;
}

void plot_sort_time(struct survey *survey) {
  static const struct sweep by_input = {"workload_options.values", {"values sorted", SCALE_VALUES}};
  json_t *families = groups_that_vary(survey->groups, VARY_OPTIONS), *family = NULL;
  size_t index = 0;
  json_array_foreach(families, index, family) {
    const json_t *entry = first_case(family);
    json_t *inputs = distinct_inputs(family, by_input.path);
    if (!strcmp(text_at(entry, "workload_name"), "bubble-sort") && json_array_size(inputs) > 1) {
      struct figure *figure = survey_open(survey, SHAPE_LINES, entry);
      figure->subject = with_heap(figure, entry, "workload_name");
      figure->title = figure_text(figure, "Total time against input size: %s", figure->subject);
      add_sweep_panel(survey, figure, inputs, &by_input,
                      (struct measure){"total", SOURCE_MEASURED});
      survey_close(survey, figure);
    }
    json_decref(inputs);
  }
  json_decref(families);
}
