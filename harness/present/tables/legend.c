// Where a result's figures come from, and how to read its tables.
#include "base/units.h"
#include "harness/present/tables/summary_parts.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <string.h>

static const char *text_or(const json_t *object, const char *path, const char *otherwise) {
  return *text_at(object, path) ? text_at(object, path) : otherwise;
}

static void add_machines(struct table *legend, const json_t *context) {
  const json_t *parts = value_at(context, "parts");
  if (!parts)
    table_add_note(legend, "Measured on %s with gclab %s.",
                   text_or(context, "cpu.name", "an unnamed CPU"),
                   text_or(context, "build.version", "of unknown version"));
  for (size_t i = 0; i < json_array_size(parts); i++) {
    const json_t *part = json_array_get(parts, i);
    table_add_note(legend, "A part was measured on %s (%s).",
                   text_or(part, "system.host", "an unnamed host"),
                   text_or(part, "cpu.name", "an unnamed CPU"));
  }
}

// Other variables, such as LD_LIBRARY_PATH, are too often set for a note to mean anything.
static void add_allocator_variables(struct table *legend, const json_t *context) {
  const char *name;
  json_t *value;
  json_object_foreach(value_at(context, "environment"), name, value) {
    if (strstr(name, "MALLOC") || strcmp(name, "GLIBC_TUNABLES") == 0 ||
        strcmp(name, "LD_PRELOAD") == 0)
      table_add_note(legend, "%s was set, which can change malloc and memcpy.", name);
  }
  const json_t *parts = value_at(context, "parts");
  for (size_t i = 0; i < json_array_size(parts); i++)
    add_allocator_variables(legend, json_array_get(parts, i));
}

static void add_sources(struct table *legend, const json_t *context, const json_t *cases) {
  const json_t *model = value_at(context, "cache_model");
  bool has_hardware = false;
  for (size_t level = 0; level < CACHE_LEVELS; level++)
    has_hardware |=
        metric_is_in(cases, (struct metric){SOURCE_HARDWARE, standard_metric_names[level]});
  if (has_hardware)
    table_add_note(legend, "hw: misses counted by the processor.");
  if (metric_is_in(cases, (struct metric){SOURCE_MODEL, "l1d_misses"}))
    table_add_note(legend, "model: misses in a simulated cache (%s: L1 %s, L2 %s, LLC %s)%s.",
                   text_or(model, "name", "custom"),
                   format_bytes(number_at(model, "l1.bytes")).text,
                   format_bytes(number_at(model, "l2.bytes")).text,
                   format_bytes(number_at(model, "llc.bytes")).text,
                   has_hardware ? "" : ", not hardware counts");
}

static void add_method(struct table *legend, const json_t *context, const json_t *cases) {
  double repeat = number_at(context, "settings.repeat");
  if (repeat > 1)
    table_add_note(
        legend, "Times are medians of %.0f rounds; +/- is the wider side of the 95%% interval%s.",
        repeat, repeat < FEWEST_SAMPLES_FOR_ORDER ? " (Student's t)" : "");
  else if (repeat == 1)
    table_add_note(legend, "Times are from one round, so they have no interval.");
  for (size_t i = 0; i < json_array_size(cases); i++)
    if (case_is_program(json_array_get(cases, i)))
      table_add_note(legend, "overhead: total time over the least mutator time of any collector "
                             "(a lower bound).");
}

static void add_completeness(struct table *legend, const json_t *result) {
  const json_t *context = value_at(result, "context");
  if (value_at(context, "shard"))
    table_add_note(legend, "This is shard %.0f of %.0f; 'gclab merge' joins shards.",
                   number_at(context, "shard.index"), number_at(context, "shard.count"));
  if (json_is_false(value_at(context, "complete")) && !value_at(context, "parts"))
    table_add_note(legend, "The run is unfinished; the same command with --resume does the rest.");
}

struct table *legend_table(const json_t *result) {
  const json_t *context = value_at(result, "context"), *cases = value_at(result, "cases");
  struct table *legend = table_create(NULL);
  if (*text_at(context, "label"))
    table_add_note(legend, "Label: %s", text_at(context, "label"));
  add_machines(legend, context);
  add_allocator_variables(legend, context);
  add_method(legend, context, cases);
  add_sources(legend, context, cases);
  add_completeness(legend, result);
  return legend;
}
