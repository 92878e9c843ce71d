// Figures with a bar for each collector of one group.
#include "harness/present/plot/kinds/kinds.h"

#include "base/units.h"

#include <stdio.h>

void add_bar(struct figure *figure, struct panel *panel, size_t row, size_t series,
             struct reading reading, const char *gap) {
  const char *text =
      isfinite(reading.value) ? figure_text(figure, "%s", format_number(reading.value).text) : gap;
  panel_add(panel, (struct point){series, reading, reading_exact((double)row), .text = text});
}

void add_case_rows(const struct survey *survey, struct figure *figure, const json_t *group) {
  for (size_t i = 0; i < json_array_size(group); i++) {
    figure_add_row(figure, text_at(json_array_get(group, i), "collector"));
    if (figure->shape == SHAPE_BARS)
      survey_series(survey, figure, json_array_get(group, i));
  }
}

static struct panel *add_measure_panel(const struct survey *survey, struct figure *figure,
                                       const json_t *group, const char *title,
                                       struct measure measure) {
  measure_explain(measure, survey, figure, measure_example(measure, group));
  struct axis x = {measure_label(measure, figure, measure_example(measure, group))};
  return figure_add_panel(figure, title, x, (struct axis){0});
}

static void add_bars(const struct survey *survey, struct figure *figure, const json_t *group,
                     const char *title, struct measure measure) {
  struct panel *panel = add_measure_panel(survey, figure, group, title, measure);
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    add_bar(figure, panel, index + 1, survey_series(survey, figure, entry),
            measure_read(measure, entry), case_gap(entry));
  }
}

void plot_times(struct survey *survey, const json_t *group) {
  struct figure *figure = survey_open_group(survey, SHAPE_BARS, group, "Time", "");
  add_case_rows(survey, figure, group);
  for (const char *const *phase = case_phases(group_example(group)); *phase; phase++)
    add_bars(survey, figure, group, phase_name(*phase), (struct measure){*phase, SOURCE_MEASURED});
  survey_close(survey, figure);
}

void plot_misses(struct survey *survey, const json_t *group) {
  const char *const *phases = case_phases(group_example(group));
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++)
    for (size_t i = 0; i < 2; i++) {
      char topic[64], variety[64];
      snprintf(topic, sizeof topic, "Misses in %s", phase_name(phases[i]));
      snprintf(variety, sizeof variety, "%s %s", source_name(source), phases[i]);
      struct figure *figure = survey_open_group(survey, SHAPE_BARS, group, topic, variety);
      add_case_rows(survey, figure, group);
      for (enum level level = LEVEL_L1; level < LEVEL_COUNT; level++)
        add_bars(survey, figure, group, level_name(level),
                 (struct measure){phases[i], source, level});
      survey_close(survey, figure);
    }
}

// A way in which the model splits its misses.
struct split {
  const char *key;
  const char *pieces[8][2]; // key and name; ends with NULL
};

static double piece_value(const struct split *split, size_t piece, struct measure measure,
                          const json_t *entry) {
  const json_t *model = value_at(value_at(value_at(entry, "phases"), measure.phase), "model");
  const json_t *counts = value_at(value_at(model, split->key), split->pieces[piece][0]);
  return number_at(counts, level_key(measure.level)) / case_divisor(entry, measure.phase);
}

// Only pieces that occur get into the legend.
static size_t piece_series(struct figure *figure, const struct split *split, size_t piece) {
  for (size_t i = 0; i < figure->series_count; i++)
    if (figure->series[i].name == split->pieces[piece][1])
      return i + 1;
  return figure_add_series(figure, split->pieces[piece][1], piece_style(piece));
}

static void add_stacks(const struct survey *survey, struct figure *figure, const json_t *group,
                       const struct split *split, const char *title, struct measure measure) {
  struct panel *panel = add_measure_panel(survey, figure, group, title, measure);
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    double start = 0;
    for (size_t piece = 0; split->pieces[piece][0]; piece++) {
      double value = piece_value(split, piece, measure, entry);
      if (!(value > 0))
        continue;
      panel_add(panel, (struct point){piece_series(figure, split, piece),
                                      {start, start, start + value},
                                      reading_exact((double)index + 1)});
      start += value;
    }
    add_bar(figure, panel, index + 1, 0, measure_read(measure, entry), case_gap(entry));
  }
}

static void plot_split(struct survey *survey, const json_t *group, const char *topic,
                       const struct split *split, const struct measure *measures, size_t count) {
  struct figure *figure = survey_open_group(survey, SHAPE_STACKS, group, topic, "");
  add_case_rows(survey, figure, group);
  bool by_level = measures[0].level != measures[1].level;
  for (size_t i = 0; i < count; i++)
    add_stacks(survey, figure, group, split,
               by_level ? level_name(measures[i].level) : phase_name(measures[i].phase),
               measures[i]);
  survey_close(survey, figure);
}

static const struct measure in_collection[] = {{"collect", SOURCE_MODEL, LEVEL_L1},
                                               {"collect", SOURCE_MODEL, LEVEL_L2},
                                               {"collect", SOURCE_MODEL, LEVEL_LLC}};

void plot_regions(struct survey *survey, const json_t *group) {
  static const struct split split = {"by_region",
                                     {{"from_space", "from-space"},
                                      {"to_space", "to-space"},
                                      {"heap", "heap"},
                                      {"work_list", "work list"},
                                      {"tables", "mark bits and tables"},
                                      {"roots", "roots"},
                                      {"input", "input"}}};
  plot_split(survey, group, "Collection's misses by what was touched", &split, in_collection,
             COUNT_OF(in_collection));
}

void plot_steps(struct survey *survey, const json_t *group) {
  static const struct split split = {"by_step",
                                     {{"mark", "mark"},
                                      {"sweep", "sweep"},
                                      {"copy", "copy"},
                                      {"update", "update"},
                                      {"other", "other"}}};
  plot_split(survey, group, "Collection's misses by step", &split, in_collection,
             COUNT_OF(in_collection));
}

void plot_cover(struct survey *survey, const json_t *group) {
  static const struct split split = {"by_cover",
                                     {{"exposed", "exposed"},
                                      {"sequential", "sequential"},
                                      {"prefetched", "prefetched in software"}}};
  const char *const *phases = case_phases(group_example(group));
  const struct measure measures[] = {{phases[0], SOURCE_MODEL, LEVEL_LLC},
                                     {phases[1], SOURCE_MODEL, LEVEL_LLC}};
  plot_split(survey, group, "Misses that a prefetch hides", &split, measures, COUNT_OF(measures));
}
