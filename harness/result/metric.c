#include "harness/result/metric.h"

#include "harness/result/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const standard_metric_names[] = {"l1d_misses",  "l2_misses", "llc_misses",
                                             "dtlb_misses", "cycles",    "instructions"};

const char *source_name(enum metric_source source) {
  static const char *const names[] = {"measured", "hardware", "model"};
  return names[source];
}

const char *metric_short_name(const char *name) {
  static const char *const short_names[MISS_METRICS] = {"L1", "L2", "LLC", "dTLB"};
  for (size_t i = 0; i < MISS_METRICS; i++)
    if (strcmp(name, standard_metric_names[i]) == 0)
      return short_names[i];
  return name;
}

json_t *metric_json(const json_t *entry, const char *phase, struct metric metric) {
  const json_t *holder = json_object_get(value_at(entry, "phases"), phase);
  if (metric.source != SOURCE_MEASURED)
    holder = value_at(holder, source_name(metric.source));
  return json_object_get(holder, metric.name); // not value_at: an event's name may hold dots
}

double metric_value(const json_t *entry, const char *phase, struct metric metric) {
  const json_t *value = case_is_ok(entry) ? metric_json(entry, phase, metric) : NULL;
  return json_is_number(value) ? json_number_value(value) : number_at(value, "median");
}

bool metric_is_in(const json_t *cases, struct metric metric) {
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    const char *phase;
    json_t *figures;
    json_object_foreach(value_at(entry, "phases"), phase, figures) {
      if (!isnan(metric_value(entry, phase, metric)))
        return true;
    }
  }
  return false;
}

struct samples metric_samples(const json_t *entry, const char *phase, struct metric metric) {
  const json_t *list = value_at(metric_json(entry, phase, metric), "samples");
  struct samples samples = {memory_zeroed(json_array_size(list), sizeof(double)),
                            json_array_size(list)};
  for (size_t i = 0; i < samples.count; i++)
    samples.values[i] = json_number_value(json_array_get(list, i));
  return samples;
}

char *figure_caveat(const json_t *figure) {
  const char *stand_in = text_at(figure, "stand_in"), *suspect = text_at(figure, "suspect");
  if (!*stand_in && !*suspect)
    return NULL;
  return text_format("%s%s%s%s%s", *stand_in ? "a stand-in: " : "", stand_in,
                     *stand_in && *suspect ? "; " : "", *suspect ? "suspect: " : "", suspect);
}

struct table_cell *table_add_with_caveat(struct table *table, const char *text, const char *name,
                                         const json_t *figure) {
  bool is_suspect = value_at(figure, "suspect");
  char *caveat = figure_caveat(figure);
  if (caveat)
    table_add_note(table, "%s%s is %s", name, is_suspect ? " (?)" : "", caveat);
  free(caveat);
  return table_add_text(table, "%s%s", text, is_suspect ? "?" : "");
}

struct ratio metric_ratio(const json_t *entry, const json_t *baseline, const char *phase,
                          struct metric metric, bool are_paired) {
  struct ratio of_values =
      ratio_exact(metric_value(entry, phase, metric), metric_value(baseline, phase, metric));
  if (metric.source == SOURCE_MODEL || of_values.verdict == VERDICT_MISSING)
    return of_values;
  struct samples cost = metric_samples(entry, phase, metric);
  struct samples divisor = metric_samples(baseline, phase, metric);
  are_paired &=
      json_integer_value(value_at(entry, "part")) == json_integer_value(value_at(baseline, "part"));
  struct ratio ratio = are_paired && cost.count == divisor.count ? ratio_paired(cost, divisor)
                                                                 : ratio_unpaired(cost, divisor);
  free(cost.values);
  free(divisor.values);
  if (ratio.verdict == VERDICT_MISSING) // medians without their samples
    return ratio_judged(of_values.value, of_values.interval);
  return ratio;
}
