// The tables of one workload: a row for each collector, every figure per object or operation.
#include "base/units.h"
#include "harness/present/tables/summary_parts.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct section {
  const char *phase, *title;
};

// Each ends with a NULL phase.
static const struct section graph_sections[] = {
    {"collect", "collect"}, {"traverse_after", "traverse after"}, {0}};
static const struct section program_sections[] = {
    {"mutate", "mutate"}, {"collect", "collect"}, {"total", "total"}, {0}};

struct workload {
  const json_t *cases; // those that are ok; at least one
  const json_t *first;
  const struct section *sections;
  char *label;
};

static struct table_cell *add_figure(struct table *table, double value,
                                     struct unit_text (*format)(double)) {
  return table_add_number(table, value, format(value).text);
}

static double per_unit(const json_t *entry, const char *phase, struct metric metric) {
  return metric_value(entry, phase, metric) / case_divisor(entry, phase);
}

// The wider side of the 95% interval, as a share of the median.
static void add_spread(struct table *table, const json_t *statistic) {
  const json_t *interval = value_at(statistic, "ci95");
  double median = number_at(statistic, "median"), share = NAN;
  if (interval && median > 0)
    share = fmax(median - json_number_value(json_array_get(interval, 0)),
                 json_number_value(json_array_get(interval, 1)) - median) /
            median;
  struct table_cell *cell = share < 9.995
                                ? table_add_text(table, "%.0f%%", share * 100)
                                : table_add_text(table, "%s", isnan(share) ? "-" : ">999%");
  cell->value = share;
  cell->style = STYLE_FAINT;
}

static void add_time(struct table *table, const json_t *entry, const char *phase) {
  add_figure(table, per_unit(entry, phase, time_metric), format_number);
  add_spread(table, metric_json(entry, phase, time_metric));
}

// Also says under the table why a count is missing, or is not to be taken at its word.
static void add_count(struct table *table, const json_t *entry, const char *phase,
                      struct metric metric) {
  const json_t *figure = metric_json(entry, phase, metric);
  const json_t *model = value_at(json_object_get(value_at(entry, "phases"), phase), "model");
  char *name = text_format("hw %s", metric_short_name(metric.name));
  double value = per_unit(entry, phase, metric);
  table_add_with_caveat(table, format_number(value).text, name, figure)->value = value;
  if (metric.source == SOURCE_MODEL && value_at(model, "reason"))
    table_add_note(table, "%s: no model counts: %s", text_at(entry, "collector"),
                   text_at(model, "reason"));
  if (value_at(figure, "reason"))
    table_add_note(table, "%s: not counted: %s", name, text_at(figure, "reason"));
  free(name);
}

static char *section_heading(const struct workload *workload, const struct section *section) {
  return text_format("%s, per %s", section->title,
                     case_divisor_name(workload->first, section->phase));
}

static void add_count_column(struct table *table, const char *group, struct metric metric) {
  const char *name = metric_short_name(metric.name);
  char *heading = name == metric.name
                      ? text_format("%s", name)
                      : text_format("%s %s", metric.source == SOURCE_MODEL ? "model" : "hw", name);
  table_add_grouped_column(table, group, heading);
  free(heading);
}

static struct table *start_table(struct table_list *list, const struct workload *workload,
                                 const char *subject) {
  char *title = text_format("%s: %s", workload->label, subject);
  struct table *table = table_list_add(list, table_create(title));
  free(title);
  table_add_column(table, "collector", COLUMN_TEXT);
  return table;
}

// A table of counts alone, by phase.
static void add_counts_table(struct table_list *list, const struct workload *workload,
                             const char *subject, const struct metric *metrics, size_t count) {
  struct table *table = start_table(list, workload, subject);
  for (const struct section *section = workload->sections; section->phase; section++) {
    char *group = section_heading(workload, section);
    for (size_t m = 0; m < count; m++)
      add_count_column(table, group, metrics[m]);
    free(group);
  }
  for (size_t i = 0; i < json_array_size(workload->cases); i++) {
    const json_t *entry = json_array_get(workload->cases, i);
    table_add_text(table, "%s", text_at(entry, "collector"));
    for (const struct section *section = workload->sections; section->phase; section++)
      for (size_t m = 0; m < count; m++)
        add_count(table, entry, section->phase, metrics[m]);
  }
}

// The misses at each level from one source. Returns how many: 0 if the source counted none.
static size_t level_metrics(const struct workload *workload, enum metric_source source,
                            struct metric metrics[CACHE_LEVELS]) {
  size_t count = 0;
  for (size_t level = 0; level < CACHE_LEVELS; level++) {
    metrics[level] = (struct metric){source, standard_metric_names[level]};
    if (metric_is_in(workload->cases, metrics[level]))
      count = CACHE_LEVELS;
  }
  return count;
}

static bool is_standard_metric(const char *name) {
  for (size_t i = 0; i < STANDARD_METRICS; i++)
    if (strcmp(name, standard_metric_names[i]) == 0)
      return true;
  return false;
}

// The events that --events added. They may be so rare that only whole counts make sense.
static void add_events_table(struct table_list *list, const struct workload *workload) {
  struct table *table = NULL;
  const char *name;
  json_t *figure;
  json_object_foreach(value_at(workload->first, "phases.collect.hardware"), name, figure) {
    if (is_standard_metric(name))
      continue;
    if (!table) {
      table = start_table(list, workload, "extra events, as counted in each phase");
      table_add_column(table, "event", COLUMN_TEXT);
      for (const struct section *section = workload->sections; section->phase; section++)
        table_add_column(table, section->title, COLUMN_NUMBER);
    }
    for (size_t i = 0; i < json_array_size(workload->cases); i++) {
      const json_t *entry = json_array_get(workload->cases, i);
      table_add_text(table, "%s", text_at(entry, "collector"));
      table_add_text(table, "%s", name);
      const char *reason =
          text_at(metric_json(entry, "collect", (struct metric){SOURCE_HARDWARE, name}), "reason");
      if (*reason)
        table_add_note(table, "%s: not counted: %s", name, reason);
      for (const struct section *section = workload->sections; section->phase; section++)
        add_figure(table,
                   metric_value(entry, section->phase, (struct metric){SOURCE_HARDWARE, name}),
                   format_whole);
    }
  }
}

static void add_floor_row(struct table *table, const json_t *entry) {
  if (!value_at(entry, "memcpy_ns"))
    return;
  table_add_text(table, "(memcpy floor)")->style = STYLE_FAINT;
  add_figure(table, number_at(entry, "memcpy_ns") / case_divisor(entry, "collect"), format_number)
      ->style = STYLE_FAINT;
  add_spread(table, value_at(entry, "memcpy_ns"));
  table_end_row(table);
}

static void add_graph_table(struct table_list *list, const struct workload *workload,
                            const struct metric *misses, size_t miss_count) {
  char *subject = text_format("%s live objects",
                              format_whole(number_at(workload->first, "heap.live_objects")).text);
  struct table *table = start_table(list, workload, subject);
  free(subject);
  for (const struct section *section = graph_sections; section->phase; section++) {
    char *group = section_heading(workload, section);
    table_add_grouped_column(table, group, "ns");
    table_add_grouped_column(table, group, "+/-");
    for (size_t m = 0; m < miss_count; m++)
      add_count_column(table, group, misses[m]);
    free(group);
  }
  table_add_column(table, "footprint", COLUMN_NUMBER);
  for (size_t i = 0; i < json_array_size(workload->cases); i++) {
    const json_t *entry = json_array_get(workload->cases, i);
    table_add_text(table, "%s", text_at(entry, "collector"));
    for (const struct section *section = graph_sections; section->phase; section++) {
      add_time(table, entry, section->phase);
      for (size_t m = 0; m < miss_count; m++)
        add_count(table, entry, section->phase, misses[m]);
    }
    add_figure(table, number_at(entry, "heap.footprint_bytes"), format_bytes);
  }
  add_floor_row(table, workload->first);
  cost_notes_add(table, workload->cases);
}

static void add_program_row(struct table *table, const json_t *entry) {
  table_add_text(table, "%s", text_at(entry, "collector"));
  add_figure(table, per_unit(entry, "mutate", time_metric), format_number);
  add_figure(table, per_unit(entry, "collect", time_metric), format_number);
  add_time(table, entry, "total");
  add_figure(table, number_at(entry, "program.lower_bound_overhead"), format_multiple);
  add_figure(table, number_at(entry, "program.collections"), format_whole);
  add_figure(table, number_at(entry, "program.pause_ns.median"), format_duration);
  add_figure(table, number_at(entry, "program.pause_ns.p99"), format_duration);
  add_figure(table, number_at(entry, "program.pause_ns.max"), format_duration);
  add_figure(table, number_at(entry, "heap.limit_bytes"), format_bytes);
}

static void add_program_table(struct table_list *list, const struct workload *workload) {
  static const char *const times[] = {"mutate", "collect", "total", "+/-"};
  static const char *const pauses[] = {"median", "p99", "max"};
  const char *unit = case_divisor_name(workload->first, "total");
  char *subject = text_format("time and pauses, with %s live at the peak",
                              format_bytes(number_at(workload->first, "heap.live_bytes")).text);
  char *group = text_format("ns per %s", unit);
  struct table *table = start_table(list, workload, subject);
  for (size_t i = 0; i < COUNT_OF(times); i++)
    table_add_grouped_column(table, group, times[i]);
  table_add_column(table, "overhead", COLUMN_NUMBER);
  table_add_column(table, "GCs", COLUMN_NUMBER);
  for (size_t i = 0; i < COUNT_OF(pauses); i++)
    table_add_grouped_column(table, "pause", pauses[i]);
  table_add_column(table, "heap limit", COLUMN_NUMBER);
  for (size_t i = 0; i < json_array_size(workload->cases); i++)
    add_program_row(table, json_array_get(workload->cases, i));
  cost_notes_add(table, workload->cases);
  free(subject);
  free(group);
}

static void add_tables(struct table_list *list, const struct workload *workload) {
  struct metric hardware[CACHE_LEVELS], model[CACHE_LEVELS];
  size_t hardware_count = level_metrics(workload, SOURCE_HARDWARE, hardware);
  size_t model_count = level_metrics(workload, SOURCE_MODEL, model);
  bool is_program = workload->sections == program_sections;
  if (is_program)
    add_program_table(list, workload);
  else if (hardware_count)
    add_graph_table(list, workload, hardware, hardware_count);
  else
    add_graph_table(list, workload, model, model_count);
  if (is_program && hardware_count)
    add_counts_table(list, workload, "misses counted by the hardware", hardware, hardware_count);
  if (model_count && (is_program || hardware_count))
    add_counts_table(list, workload, "misses in the cache model", model, model_count);
  add_events_table(list, workload);
}

void workload_tables_add(struct table_list *list, const json_t *group) {
  json_t *cases = cases_that_are_ok(group);
  const json_t *first = json_array_get(cases, 0);
  if (first) {
    struct workload workload = {cases, first,
                                case_is_program(first) ? program_sections : graph_sections,
                                group_label(first)};
    add_tables(list, &workload);
    free(workload.label);
  }
  json_decref(cases);
}
