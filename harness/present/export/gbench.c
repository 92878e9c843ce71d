// Google Benchmark's JSON. Each phase of a case is a benchmark, which has a run for each round and
// one more for the median.
#include "harness/present/export/export.h"
#include "harness/present/words/words.h"
#include "harness/result/fields.h"

#include <jansson.h>

#define MEDIAN_ROUND SIZE_MAX

static struct number value_in_round(const struct statistic *statistic, size_t round) {
  if (round == MEDIAN_ROUND)
    return statistic->median;
  return round < statistic->samples.count ? known(statistic->samples.items[round]) : unknown_number;
}

static void set_number(json_t *run, const char *key, struct number number) {
  if (IS_PRESENT(number))
    json_object_set_new(run, key, record_to_json(&number_shape, &number));
}

// Counts become user counters, whose names start with their source. A count that is a stand-in or
// suspect has its caveat beside it.
static void add_hardware_counters(json_t *run, const struct phase_figures *figures, size_t round) {
  FOR_EACH_POINTER (count, figures->hardware) {
    const char *key = pool_format("%s_%s", source_names[SOURCE_HARDWARE], count->name);
    const char *caveat = statistic_caveat(&count->statistic);
    set_number(run, key, value_in_round(&count->statistic, round));
    if (caveat)
      json_object_set_new(run, pool_format("%s_caveat", key), json_string(caveat));
  }
}

// The model's figures are the same in every round.
static json_t *model_counters(const struct model_figures *model) {
  json_t *counters = json_object();
  for (enum metric_kind kind = 0; kind < METRIC_EVENT; kind++) {
    const char *name = metric_name((struct metric){SOURCE_MODEL, kind});
    set_number(counters, pool_format("%s_%s", source_names[SOURCE_MODEL], name),
               model_figure(model, kind));
  }
  return counters;
}

// The format demands a cpu_time in every run, so it gets the wall time again. Only a collection has
// a CPU time, and that becomes a user counter.
static json_t *create_run(const char *name, size_t family, const struct phase_figures *figures,
                          size_t round) {
  json_t *run = json_pack(
      "{ss sI si ss ss sI si si ss}", "name", name, "family_index", (json_int_t)family,
      "per_family_instance_index", 0, "run_name", name, "run_type", "iteration", "repetitions",
      (json_int_t)figures->time_ns.samples.count, "threads", 1, "iterations", 1, "time_unit", "ns");
  set_number(run, "real_time", value_in_round(&figures->time_ns, round));
  set_number(run, "cpu_time", value_in_round(&figures->time_ns, round));
  set_number(run, "cpu_ns", value_in_round(&figures->parts.cpu_ns, round));
  set_number(run, "thread_cpu_ns", value_in_round(&figures->parts.thread_cpu_ns, round));
  set_number(run, "barrier_slow_paths", value_in_round(&figures->barrier_slow_paths, round));
  add_hardware_counters(run, figures, round);
  return run;
}

static void add_phase(json_t *benchmarks, const char *name, size_t family,
                      const struct phase_figures *figures, const char *caveat) {
  json_t *shared = model_counters(&figures->model);
  if (caveat)
    json_object_set_new(shared, "time_caveat", json_string(caveat));
  for (size_t round = 0; round < figures->time_ns.samples.count; round++) {
    json_t *run = create_run(name, family, figures, round);
    json_object_update(run, shared);
    set_number(run, "repetition_index", known_count(round));
    json_array_append_new(benchmarks, run);
  }
  json_t *median = create_run(name, family, figures, MEDIAN_ROUND);
  json_object_update_new(median, shared);
  json_object_update_new(median, json_pack("{ss+ ss ss ss}", "name", name, "_median", "run_type",
                                           "aggregate", "aggregate_name", "median",
                                           "aggregate_unit", "time"));
  json_array_append_new(benchmarks, median);
}

static void add_case(json_t *benchmarks, const struct result_case *entry, size_t *families) {
  const struct case_spec *spec = &entry->spec;
  const char *heap = text_or_empty(spec->heap_setting);
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++) {
    if (!IS_PRESENT(entry->phases[phase].time_ns.median))
      continue;
    const char *name = pool_format("%s/%s/%zu/%s%s%s", spec->collector, spec->workload, spec->size,
                                   heap, *heap ? "/" : "", phase_names[phase]);
    add_phase(benchmarks, name, (*families)++, &entry->phases[phase],
              work_elsewhere_in(entry, phase));
  }
}

// Takes over `left_out`.
static json_t *create_context(const struct context *context, json_t *left_out) {
  const struct property *cpus = property_find(&context->cpu, "logical_cpus");
  return json_pack("{ss ss ss so* ss ss ss so}", "date", text_or_empty(context->started),
                   "host_name", context_host(context), "executable", "gclab", "num_cpus",
                   cpus && cpus->type != PROPERTY_NULL ? property_to_json(cpus) : NULL, "gclab_cpu",
                   context_cpu_name(context), "gclab_label", text_or_empty(context->label),
                   "gclab_note", "cpu_time repeats real_time", "gclab_cases_left_out", left_out);
}

void export_gbench(const struct result *result, FILE *stream) {
  json_t *benchmarks = json_array(), *left_out = json_array();
  size_t families = 0;
  FOR_EACH (entry, result->cases)
    if (case_is_ok(entry))
      add_case(benchmarks, entry, &families);
    else
      json_array_append_new(left_out, json_sprintf("%s: %s: %s", case_label(&entry->spec),
                                                   case_status_names[entry->status],
                                                   text_or_empty(entry->reason)));
  json_t *export = json_pack("{so so}", "context", create_context(&result->context, left_out),
                             "benchmarks", benchmarks);
  json_dumpf(export, stream, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
  fputc('\n', stream);
  json_decref(export);
}
