#include "harness/present/export/export.h"
#include "harness/result/metric.h"
#include "harness/result/result.h"

#include <stdlib.h>

// Counts become user counters, named with their source; a stand-in or a suspect count has text
// beside it. `round` is -1 for the median.
static void add_counters(json_t *run, const json_t *figures, long round) {
  for (enum metric_source source = SOURCE_HARDWARE; source <= SOURCE_MODEL; source++) {
    const char *name;
    json_t *figure;
    json_object_foreach(value_at(figures, source_name(source)), name, figure) {
      json_t *value = source == SOURCE_MODEL ? figure
                      : round < 0            ? value_at(figure, "median")
                                  : json_array_get(value_at(figure, "samples"), (size_t)round);
      char *key = text_format("%s_%s", source_name(source), name);
      if (json_is_number(value))
        json_object_set(run, key, value);
      char *caveat = figure_caveat(figure), *caveat_key = text_format("%s_caveat", key);
      if (caveat)
        json_object_set_new(run, caveat_key, json_string(caveat));
      free(caveat_key);
      free(caveat);
      free(key);
    }
  }
}

// The format demands a cpu_time. gclab measures the wall clock only, and repeats that.
static json_t *add_run(json_t *benchmarks, const json_t *shared, const json_t *figures, long round,
                       json_t *time_ns) {
  json_t *run = json_deep_copy(shared);
  json_object_set(run, "real_time", time_ns);
  json_object_set(run, "cpu_time", time_ns);
  add_counters(run, figures, round);
  json_array_append_new(benchmarks, run);
  return run;
}

static void add_phase(json_t *benchmarks, const char *name, size_t family, const json_t *figures) {
  const json_t *samples = value_at(figures, "time_ns.samples");
  json_t *shared = json_pack(
      "{ss sI si ss ss sI si si ss}", "name", name, "family_index", (json_int_t)family,
      "per_family_instance_index", 0, "run_name", name, "run_type", "iteration", "repetitions",
      (json_int_t)json_array_size(samples), "threads", 1, "iterations", 1, "time_unit", "ns");
  for (size_t i = 0; i < json_array_size(samples); i++)
    json_object_set_new(add_run(benchmarks, shared, figures, (long)i, json_array_get(samples, i)),
                        "repetition_index", json_integer((json_int_t)i));
  json_object_update_new(
      add_run(benchmarks, shared, figures, -1, value_at(figures, "time_ns.median")),
      json_pack("{ss+ ss ss ss}", "name", name, "_median", "run_type", "aggregate",
                "aggregate_name", "median", "aggregate_unit", "time"));
  json_decref(shared);
}

static void add_case(json_t *benchmarks, const json_t *entry, size_t *families) {
  const char *phase, *heap = text_at(entry, "heap_setting");
  json_t *figures;
  json_object_foreach(value_at(entry, "phases"), phase, figures) {
    char *name =
        text_format("%s/%s/%.0f/%s%s%s", text_at(entry, "collector"), text_at(entry, "workload"),
                    number_at(entry, "size"), heap, *heap ? "/" : "", phase);
    if (value_at(figures, "time_ns.median"))
      add_phase(benchmarks, name, (*families)++, figures);
    free(name);
  }
}

void export_gbench(const json_t *result, FILE *stream) {
  const json_t *context = value_at(result, "context"), *cases = value_at(result, "cases");
  json_t *benchmarks = json_array(), *left_out = json_array();
  size_t families = 0;
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    char *label = case_label(entry);
    if (case_is_ok(entry))
      add_case(benchmarks, entry, &families);
    else
      json_array_append_new(left_out, json_sprintf("%s: %s: %s", label, text_at(entry, "status"),
                                                   text_at(entry, "reason")));
    free(label);
  }
  json_t *export = json_pack(
      "{s{ss ss ss sO* ss ss ss so} so}", "context", "date", text_at(context, "started"),
      "host_name", text_at(context, "system.host"), "executable", "gclab", "num_cpus",
      value_at(context, "cpu.logical_cpus"), "gclab_cpu", text_at(context, "cpu.name"),
      "gclab_label", text_at(context, "label"), "gclab_note", "cpu_time repeats real_time",
      "gclab_cases_left_out", left_out, "benchmarks", benchmarks);
  json_dumpf(export, stream, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
  fputc('\n', stream);
  json_decref(export);
}
