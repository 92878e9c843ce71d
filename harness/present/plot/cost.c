#include "harness/present/plot/cost.h"

#include "base/units.h"

#include <stdlib.h>
#include <string.h>

const char *level_key(enum level level) {
  return standard_metric_names[level];
}

const char *level_name(enum level level) {
  return metric_short_name(level_key(level));
}

const char *phase_name(const char *phase) {
  static const char *const names[][2] = {{"collect", "collection"},
                                         {"traverse_after", "traversal after collection"},
                                         {"mutate", "mutator"},
                                         {"total", "whole program"}};
  for (size_t i = 0; i < COUNT_OF(names); i++)
    if (strcmp(phase, names[i][0]) == 0)
      return names[i][1];
  return phase;
}

const char *const *case_phases(const json_t *entry) {
  static const char *const of_graphs[] = {"collect", "traverse_after", NULL};
  static const char *const of_programs[] = {"collect", "mutate", "total", NULL};
  return case_is_program(entry) ? of_programs : of_graphs;
}

static double number_of(const json_t *value) {
  return json_is_number(value) ? json_number_value(value) : NAN;
}

struct reading reading_of(const json_t *value) {
  if (!json_is_object(value))
    return reading_exact(number_of(value));
  const json_t *interval = json_object_get(value, "ci95");
  return (struct reading){number_of(json_object_get(value, "median")),
                          number_of(json_array_get(interval, 0)),
                          number_of(json_array_get(interval, 1))};
}

static const json_t *measure_value(struct measure measure, const json_t *entry) {
  struct metric misses = {measure.source, level_key(measure.level)};
  struct metric metric = measure.source == SOURCE_MEASURED ? time_metric : misses;
  return case_is_ok(entry) ? metric_json(entry, measure.phase, metric) : NULL;
}

struct reading measure_read(struct measure measure, const json_t *entry) {
  return reading_times(reading_of(measure_value(measure, entry)),
                       1 / case_divisor(entry, measure.phase));
}

static const json_t *first_with(struct measure measure, const json_t *group) {
  for (size_t i = 0; i < json_array_size(group); i++)
    if (isfinite(measure_read(measure, json_array_get(group, i)).value))
      return json_array_get(group, i);
  return NULL;
}

bool measure_is_in(struct measure measure, const json_t *group) {
  return first_with(measure, group);
}

const json_t *measure_example(struct measure measure, const json_t *group) {
  return first_with(measure, group) ?: group_example(group);
}

const char *measure_label(struct measure measure, struct figure *figure, const json_t *entry) {
  const char *divisor = case_divisor_name(entry, measure.phase);
  if (measure.source == SOURCE_MEASURED)
    return figure_text(figure, "ns per %s (measured)", divisor);
  const json_t *value = measure_value(measure, entry);
  return figure_text(figure, "%s misses per %s (%s%s%s)", level_name(measure.level), divisor,
                     source_name(measure.source), value_at(value, "stand_in") ? " stand-in" : "",
                     value_at(value, "suspect") ? ", suspect" : "");
}

// "L1 32 KiB, L2 1 MiB, LLC 8 MiB"
static const char *cache_sizes(struct figure *figure, const double *bytes) {
  const char *list = "";
  for (enum level level = LEVEL_L1; level <= LEVEL_LLC; level++)
    if (bytes[level] > 0)
      list = figure_text(figure, "%s%s%s %s", list, *list ? ", " : "", level_name(level),
                         format_bytes(bytes[level]).text);
  return list;
}

static void find_caches(enum metric_source source, const json_t *context, double *bytes) {
  static const char *const model_keys[] = {"l1", "l2", "llc"}, *const cpu_keys[] = {"l1", "l2",
                                                                                    "l3"};
  bool modelled = source == SOURCE_MODEL;
  const json_t *caches = value_at(context, modelled ? "cache_model" : "cpu.reported_caches");
  for (enum level level = LEVEL_L1; level <= LEVEL_LLC; level++)
    bytes[level] = number_at(value_at(caches, (modelled ? model_keys : cpu_keys)[level]), "bytes");
}

void measure_explain(struct measure measure, const struct survey *survey, struct figure *figure,
                     const json_t *entry) {
  const json_t *value = measure_value(measure, entry);
  if (measure.source == SOURCE_MODEL) {
    double bytes[CACHE_LEVELS];
    find_caches(SOURCE_MODEL, case_context(survey->result, entry), bytes);
    figure_note(figure, "Model: %s.", cache_sizes(figure, bytes));
    return;
  }
  size_t rounds = json_array_size(value_at(value, "samples"));
  if (rounds > 0 && value_at(value, "ci95"))
    figure_note(figure, "Medians of %zu rounds%s.", rounds,
                figure->shape == SHAPE_GRID ? "" : ", with 95% intervals");
  else if (rounds > 0)
    figure_note(figure, "Too few rounds (%zu) for intervals.", rounds);
  char *caveat = figure_caveat(value);
  if (value_at(value, "event"))
    figure_note(figure, "%s event: %s%s%s.", level_name(measure.level), text_at(value, "event"),
                caveat ? ", " : "", caveat ? caveat : "");
  free(caveat);
}

void mark_caches(enum metric_source source, const struct survey *survey, struct figure *figure,
                 struct panel *panel, const json_t *entry, double unit_bytes) {
  double bytes[CACHE_LEVELS];
  find_caches(source, case_context(survey->result, entry), bytes);
  for (enum level level = LEVEL_L1; level <= LEVEL_LLC; level++)
    if (bytes[level] > 0)
      panel->marks[panel->mark_count++] =
          (struct mark){level_name(level), bytes[level] / unit_bytes};
  if (source != SOURCE_MODEL && panel->mark_count > 0)
    figure_note(figure, "Outside the model's panels, caches are as the processor reports them: %s.",
                cache_sizes(figure, bytes));
}
