// Figures of curves that single cases hold: miss ratios, pauses, utilisation and heap use.
#include "harness/present/plot/kinds/kinds.h"

static const double NS_PER_US = 1e3, NS_PER_MS = 1e6;

// Adds an array of [x, y] pairs, each divided by its unit. Without any, notes the gap.
static void add_pairs(struct survey *survey, struct figure *figure, struct panel *panel,
                      const json_t *entry, const json_t *pairs, double x_unit, double y_unit) {
  if (json_array_size(pairs) == 0) {
    survey_note_gap(survey, entry, case_gap(entry));
    return;
  }
  size_t series = survey_series(survey, figure, entry), index = 0;
  json_t *pair = NULL;
  json_array_foreach(pairs, index, pair) {
    panel_add(panel,
              (struct point){series, reading_times(reading_of(json_array_get(pair, 0)), 1 / x_unit),
                             reading_times(reading_of(json_array_get(pair, 1)), 1 / y_unit)});
  }
}

void plot_curves(struct survey *survey, const json_t *group) {
  struct figure *figure = survey_open_group(survey, SHAPE_LINES, group, "Miss-ratio curves", "");
  const char *const *phases = case_phases(group_example(group));
  figure_note(figure, "The caches of the curves are fully associative, with LRU replacement.");
  measure_explain((struct measure){phases[0], SOURCE_MODEL}, survey, figure, group_example(group));
  for (size_t i = 0; i < 2; i++) {
    struct panel *panel = figure_add_panel(figure, phase_name(phases[i]),
                                           (struct axis){"cache size, bytes", SCALE_BYTES},
                                           (struct axis){"misses, % of accesses (model)"});
    mark_caches(SOURCE_MODEL, survey, figure, panel, group_example(group), 1);
    size_t index = 0;
    json_t *entry = NULL;
    json_array_foreach(group, index, entry) {
      const json_t *model = value_at(value_at(value_at(entry, "phases"), phases[i]), "model");
      double accesses = number_at(model, "accesses");
      if (accesses == 0)
        survey_note_gap(survey, entry, "no accesses in a phase");
      else
        add_pairs(survey, figure, panel, entry, value_at(model, "curve"), 1, accesses / 100);
    }
  }
  survey_close(survey, figure);
}

void plot_pauses(struct survey *survey, const json_t *group) {
  struct figure *figure = survey_open_group(survey, SHAPE_LINES, group, "Pauses", "");
  struct panel *panel =
      figure_add_panel(figure, NULL, (struct axis){"percentile of pauses, %", SCALE_PERCENT},
                       (struct axis){"pause, µs (measured)", SCALE_LOG});
  figure_note(figure, "The pauses of all rounds are pooled.");
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    const json_t *quantiles = value_at(entry, "program.pause_ns.quantiles");
    size_t count = json_array_size(quantiles);
    if (count < 2 || !json_is_number(json_array_get(quantiles, 0))) {
      survey_note_gap(survey, entry, case_is_ok(entry) ? "no pause" : case_gap(entry));
      continue;
    }
    for (size_t i = 0; i < count; i++)
      panel_add(panel, (struct point){
                           survey_series(survey, figure, entry),
                           reading_exact(100 * (double)i / (double)(count - 1)),
                           reading_times(reading_of(json_array_get(quantiles, i)), 1 / NS_PER_US)});
  }
  survey_close(survey, figure);
}

void plot_utilisation(struct survey *survey, const json_t *group) {
  struct figure *figure =
      survey_open_group(survey, SHAPE_LINES, group, "Minimum mutator utilisation", "");
  struct panel *panel =
      figure_add_panel(figure, NULL, (struct axis){"window, ms (measured)", SCALE_LOG},
                       (struct axis){"least share of the window, % (measured)", SCALE_PERCENT});
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    add_pairs(survey, figure, panel, entry, value_at(entry, "program.mmu"), NS_PER_MS, 0.01);
  }
  survey_close(survey, figure);
}

static const char *const HEAP_USE = "program.heap_use";

static double peak_use_bytes(const json_t *cases) {
  double peak = 0;
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *pairs = value_at(json_array_get(cases, i), HEAP_USE);
    for (size_t j = 0; j < json_array_size(pairs); j++)
      peak = fmax(peak, reading_of(json_array_get(json_array_get(pairs, j), 1)).value);
  }
  return peak;
}

// Saw teeth hide each other, so each collector has a panel, with malloc's curve beside its own.
static void add_use_panel(struct survey *survey, struct figure *figure, const json_t *entry,
                          const json_t *manual, double peak_bytes) {
  bool is_large = peak_bytes >= 4 * MIB;
  double unit = is_large ? MIB : KIB;
  struct panel *panel =
      figure_add_panel(figure, text_at(entry, "collector"), (struct axis){"time, ms (measured)"},
                       (struct axis){is_large ? "in use, MiB (counted)" : "in use, KiB (counted)"});
  // A point of no series, so that all panels have one scale.
  panel_add(panel, (struct point){0, reading_exact(0), reading_exact(peak_bytes / unit)});
  if (manual && manual != entry)
    add_pairs(survey, figure, panel, manual, value_at(manual, HEAP_USE), NS_PER_MS, unit);
  add_pairs(survey, figure, panel, entry, value_at(entry, HEAP_USE), NS_PER_MS, unit);
}

void plot_heap_use(struct survey *survey, const json_t *group) {
  json_t *shown = json_array(), *entry = NULL, *manual = NULL;
  size_t index = 0;
  json_array_foreach(group, index, entry) {
    if (json_array_size(value_at(entry, HEAP_USE)) == 0)
      continue;
    json_array_append(shown, entry);
    manual = case_has_collector(entry, "malloc") ? entry : manual;
  }
  size_t count = json_array_size(shown);
  size_t sheets = divide_up(count, survey->width == WIDTH_PAGE ? 12 : 4);
  for (size_t sheet = 0; sheet < sheets; sheet++) {
    struct figure *figure = survey_open_group(survey, SHAPE_LINES, group, "Heap use over time", "");
    figure_note(figure, "Each curve is of one round.");
    for (size_t i = sheet * count / sheets; i < (sheet + 1) * count / sheets; i++)
      add_use_panel(survey, figure, json_array_get(shown, i), manual, peak_use_bytes(shown));
    json_array_foreach(group, index, entry) {
      if (json_array_size(value_at(entry, HEAP_USE)) == 0)
        survey_note_gap(survey, entry, case_gap(entry));
    }
    survey_close(survey, figure);
  }
  json_decref(shown);
}
