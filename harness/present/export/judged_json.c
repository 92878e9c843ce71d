// Writes a comparison as the JSON that docs/comparing.md describes.
#include "base/record.h"
#include "harness/judge/compare/compare.h"
#include "harness/judge/concurrency.h"

enum { COMPARISON_VERSION = 1 };

static void set_group(struct properties *object, const char *key, struct properties members) {
  property_set(object, (struct property){key, PROPERTY_GROUP, .members = members});
}

static void set_list(struct properties *object, const char *key, struct properties items) {
  property_set(object, (struct property){key, PROPERTY_LIST, .members = items});
}

// An absent value is written as null.
static void set_value(struct properties *object, const char *key, const struct shape *shape,
                      const void *value) {
  struct property property = record_to_property(shape, value);
  property.name = key;
  property_set(object, property);
}

static void add_group(struct properties *list, struct properties members) {
  LIST_ADD(list, (struct property){.type = PROPERTY_GROUP, .members = members});
}

static struct properties ratio_members(const struct phase_ratio *ratio) {
  struct properties object = {0};
  struct doubles ci95 = interval_ends(ratio->ratio.interval);
  property_set_text(&object, "phase", phase_names[ratio->phase]);
  property_set_text(&object, "metric", metric_name(ratio->metric));
  property_set_text(&object, "source", source_name(ratio->metric.source));
  property_set_number(&object, "ratio", known(ratio->ratio.value));
  set_value(&object, "ci95", &doubles_shape, &ci95);
  property_set_text(&object, "verdict", verdict_name(ratio->ratio.verdict));
  if (IS_PRESENT(ratio->workloads)) {
    property_set_number(&object, "workloads", ratio->workloads);
  } else {
    property_set_number(&object, "value", ratio->value);
    property_set_number(&object, "baseline_value", ratio->baseline_value);
  }
  if (ratio->stand_in)
    property_set_text(&object, "stand_in", ratio->stand_in);
  if (ratio->suspect)
    property_set_text(&object, "suspect", ratio->suspect);
  return object;
}

static struct properties ratio_list(struct phase_ratios ratios) {
  struct properties list = {0};
  for (size_t i = 0; i < ratios.count; i++)
    add_group(&list, ratio_members(&ratios.items[i]));
  return list;
}

static struct properties spec_members(const struct case_spec *spec) {
  struct properties object = {0};
  property_set_text(&object, "collector", spec->collector);
  property_set_text(&object, "workload", spec->workload);
  property_set_number(&object, "size", known_count(spec->size));
  property_set_text(&object, "heap_setting", spec->heap_setting);
  return object;
}

static struct properties break_even_members(struct break_even break_even) {
  struct properties object = {0};
  property_set_text(&object, "outcome", break_even_name(break_even.outcome));
  property_set_number(&object, "traversals", break_even.traversals);
  return object;
}

static void set_caveat(struct properties *object, const char *key,
                       const struct result_case *entry) {
  const char *caveat = concurrency_caveat(entry);
  if (caveat)
    property_set_text(object, key, caveat);
}

static struct properties compared_list(struct compared_cases cases) {
  struct properties list = {0};
  for (size_t i = 0; i < cases.count; i++) {
    const struct compared_case *compared = &cases.items[i];
    struct properties object = spec_members(&compared->entry->spec);
    set_list(&object, "ratios", ratio_list(compared->ratios));
    if (compared->break_even.outcome != BREAK_EVEN_ABSENT)
      set_group(&object, "break_even", break_even_members(compared->break_even));
    set_caveat(&object, "caveat", compared->entry);
    set_caveat(&object, "baseline_caveat", compared->baseline);
    add_group(&list, object);
  }
  return list;
}

static struct properties mean_list(struct collector_means means) {
  struct properties list = {0};
  for (size_t i = 0; i < means.count; i++) {
    struct properties object = {0};
    property_set_text(&object, "collector", means.items[i].collector);
    property_set_text(&object, "kind", means.items[i].is_of_programs ? "program" : "graph");
    set_list(&object, "ratios", ratio_list(means.items[i].ratios));
    add_group(&list, object);
  }
  return list;
}

static struct properties reason_list(struct cases_with_reasons cases) {
  struct properties list = {0};
  for (size_t i = 0; i < cases.count; i++) {
    struct properties object = spec_members(&cases.items[i].entry->spec);
    property_set_text(&object, "reason", cases.items[i].reason);
    add_group(&list, object);
  }
  return list;
}

static struct property gate_property(const struct gate *gate) {
  if (gate->outcome == GATE_ABSENT)
    return (struct property){"gate", PROPERTY_NULL};
  struct properties object = {0};
  struct boolean passed = {PRESENT, gate->outcome == GATE_PASSED};
  set_value(&object, "passed", &boolean_shape, &passed);
  property_set_number(&object, "limit_share", known(gate->limit_share));
  property_set_number(&object, "figures", known_count(gate->figures));
  property_set_text(&object, "reason", gate->reason);
  set_list(&object, "failures", reason_list(gate->failures));
  return (struct property){"gate", PROPERTY_GROUP, .members = object};
}

const char *comparison_to_json_text(const struct comparison *comparison) {
  struct properties object = {0};
  property_set_text(&object, "format", "gclab-comparison");
  property_set_number(&object, "version", known(COMPARISON_VERSION));
  if (comparison->baseline) {
    property_set_text(&object, "baseline", comparison->baseline);
    set_list(&object, "comparisons", compared_list(comparison->compared));
    set_list(&object, "geometric_means", mean_list(comparison->means));
    set_list(&object, "not_compared", reason_list(comparison->not_compared));
  } else {
    set_list(&object, "comparisons", compared_list(comparison->compared));
    set_list(&object, "not_compared", reason_list(comparison->not_compared));
    set_list(&object, "warnings", record_to_property(&texts_shape, &comparison->warnings).members);
    property_set(&object, gate_property(&comparison->gate));
  }
  return property_to_text(&(struct property){.type = PROPERTY_GROUP, .members = object},
                          JSON_STYLE_INDENTED);
}
