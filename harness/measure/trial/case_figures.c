// A finished trial, as the result file holds it.
#include "harness/measure/trial/trial.h"

#include "base/json_input.h"
#include "harness/result/identity.h"
#include "harness/result/statistics.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const char *const status_names[] = {"ok", "skipped", "out-of-memory", "timeout", "failed"};
static const char *const phase_names[PHASE_COUNT] = {
    "build", "traverse_before", "mark_hot", "mutate", "collect", "traverse_after", "total"};
static const char *const standard_metrics[] = {"l1d_misses",  "l2_misses", "llc_misses",
                                               "dtlb_misses", "cycles",    "instructions"};
enum { MODEL_METRICS = 4 };

static void set_size(json_t *object, const char *key, size_t value) {
  json_object_set_new(object, key, json_integer((json_int_t)value));
}

static void set_share(json_t *object, const char *key, double value) {
  json_object_set_new(object, key, json_real(round(value * 1e6) / 1e6));
}

static json_t *quantity_json(const struct stage *stage, const struct trial *trial, enum phase phase,
                             size_t quantity) {
  size_t count = stage->environment->settings->repeat;
  double *values = memory_zeroed(count, sizeof *values);
  for (size_t round = 0; round < count; round++)
    values[round] = (double)trial->samples[round].values[phase][quantity];
  json_t *statistic = statistic_json(values, count);
  free(values);
  return statistic;
}

static json_t *count_json(const struct stage *stage, const struct trial *trial, enum phase phase,
                          size_t metric) {
  const struct counter_plan *plan = trial_counters(stage, trial);
  int pass = counter_plan_pass(plan, metric);
  if (pass >= 0 && trial->lost_passes >> pass & 1)
    return json_pack("{sn ss}", "median", "reason", trial->loss.message);
  json_t *json = pass < 0 ? json_pack("{sn}", "median")
                          : quantity_json(stage, trial, phase, FIRST_METRIC + metric);
  json_object_update_new(json, counter_plan_describe(plan, metric));
  return json;
}

static json_t *hardware_json(const struct stage *stage, const struct trial *trial,
                             enum phase phase) {
  const struct counter_plan *plan = stage->environment->counters;
  json_t *hardware = json_object();
  for (size_t i = 0; !plan && i < COUNT_OF(standard_metrics); i++)
    json_object_set_new(hardware, standard_metrics[i],
                        json_pack("{sn ss}", "median", "reason", "not asked for; see --counters"));
  for (size_t i = 0; plan && i < counter_plan_metrics(plan); i++)
    json_object_set_new(hardware, counter_plan_name(plan, i), count_json(stage, trial, phase, i));
  return hardware;
}

static json_t *model_json(const struct stage *stage, const struct trial *trial, enum phase phase) {
  if (trial->model[phase])
    return json_incref(trial->model[phase]);
  json_t *model = json_object();
  for (size_t i = 0; i < MODEL_METRICS; i++)
    json_object_set_new(model, standard_metrics[i], json_null());
  json_object_set_new(model, "reason",
                      json_string(stage->environment->uses_model
                                      ? "the model cannot see inside an outside library"
                                      : "not asked for; see --counters"));
  return model;
}

static json_t *parts_json(const struct stage *stage, const struct trial *trial) {
  static const char *const names[] = {
      [PAUSE_NS] = "pause_ns", "sweep_ns", "wait_ns", "child_cpu_ns", "work_ns"};
  const struct collector *collector = trial->choice->collector;
  json_t *parts = json_object();
  for (size_t part = PAUSE_NS; part <= WORK_NS; part++)
    if ((part != WAIT_NS && part != CHILD_CPU_NS) || collector->traits & TRAIT_FORKS)
      json_object_set_new(parts, names[part], quantity_json(stage, trial, PHASE_COLLECT, part));
  if (stage->demand.is_program && collector->traits & TRAIT_OPAQUE && collector->finish_sweep)
    json_object_set_new(parts, "sweep_ns",
                        json_pack("{sn ss}", "median", "reason",
                                  "the library sweeps as it allocates, so that is part of mutate"));
  return parts;
}

static bool has_phase(const struct stage *stage, const struct trial *trial, enum phase phase) {
  if (phase == PHASE_MARK_HOT && !trial->choice->collector->mark_hot)
    return false;
  return phase == PHASE_COLLECT ||
         stage->demand.is_program == (phase == PHASE_MUTATE || phase == PHASE_TOTAL);
}

static json_t *phase_json(const struct stage *stage, const struct trial *trial, enum phase phase) {
  json_t *json = json_pack("{so}", "time_ns", quantity_json(stage, trial, phase, TIME_NS));
  if (!stage->demand.is_program || phase == PHASE_TOTAL)
    json_object_set_new(json, "page_faults", quantity_json(stage, trial, phase, PAGE_FAULTS));
  if (phase == PHASE_COLLECT)
    json_object_set_new(json, "parts", parts_json(stage, trial));
  json_object_set_new(json, "hardware", hardware_json(stage, trial, phase));
  json_object_set_new(json, "model", model_json(stage, trial, phase));
  return json;
}

static json_t *heap_json(const struct stage *stage, const struct trial *trial) {
  json_t *heap = json_object();
  const struct heap_report *report = &trial->report;
  if (stage && trial->status != CASE_SKIPPED) {
    set_size(heap, "limit_bytes", trial->limit_bytes);
    if (stage->demand.is_program)
      set_share(heap, "factor", (double)trial->limit_bytes / (double)stage->demand.live_bytes);
  }
  if (!stage || trial->status != CASE_OK)
    return heap;
  set_size(heap, "live_objects", trial->live_objects);
  set_size(heap, "live_bytes", trial->live_bytes);
  set_size(heap, "allocated_objects", stage->demand.allocated_objects);
  set_size(heap, "allocated_bytes", stage->demand.allocated_bytes);
  set_size(heap, "footprint_bytes", report->footprint_bytes);
  set_size(heap, "work_list_bytes", report->work_list_bytes);
  if (!stage->demand.is_program) {
    size_t needed = trial->live_bytes +
                    trial->live_objects * trial->choice->collector->extra_words * WORD_BYTES;
    set_size(heap, "used_bytes", trial->used_bytes);
    set_size(heap, "held_bytes", report->held_bytes);
    set_share(heap, "fragmentation",
              report->held_bytes > needed ? 1 - (double)needed / (double)report->held_bytes : 0);
  }
  for (size_t i = 0; i < report->figure_count; i++)
    set_size(heap, report->figures[i].name, report->figures[i].value);
  return heap;
}

static void add_measurements(json_t *json, const struct stage *stage, const struct trial *trial) {
  const struct workload_choice *workload = stage->group->workload;
  bool walks =
      !stage->demand.is_program && setting(&workload->settings, "traverse") != TRAVERSE_LOOKUP;
  json_object_set_new(json, "checksum", json_sprintf("%016" PRIx64, stage->expected.checksum));
  set_size(json, "operations", stage->expected.operations);
  json_object_set_new(json, "operation",
                      json_string(walks ? "object" : workload->workload->operation));
  for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
    if (has_phase(stage, trial, phase))
      json_object_set_new(json_object_get(json, "phases"), phase_names[phase],
                          phase_json(stage, trial, phase));
  if (!stage->demand.is_program) {
    json_object_set(json, "layout", trial->layout);
    return;
  }
  json_t *program = json_object();
  set_size(program, "collections", trial->collections);
  if (stage->group->heap.rule == HEAP_MINIMUM)
    set_size(program, "minimum_heap_bytes", trial->limit_bytes);
  pause_log_describe(trial->log, program);
  json_object_set_new(json, "program", program);
}

json_t *case_json(const struct group *group, const struct stage *stage, const struct trial *trial) {
  const struct collector_choice *collector = trial->choice;
  const struct workload_choice *workload = group->workload;
  json_t *json = case_identity_json(group, (size_t)(collector - group->collectors));
  json_object_update_new(json,
                         json_pack("{ss ss so ss so ss}", "status", status_names[trial->status],
                                   "collector_name", collector->collector->about.name,
                                   "collector_options", settings_json(&collector->settings),
                                   "workload_name", workload->workload->about.name,
                                   "workload_options", settings_json(&workload->settings), "kind",
                                   workload->workload->run ? "program" : "graph"));
  if (trial->status != CASE_OK)
    json_object_set_new(json, "reason", json_text(trial->reason.message));
  if (workload->source)
    json_object_set(json, "source", workload->source);
  json_object_set_new(json, "heap", heap_json(stage, trial));
  json_object_set_new(json, "phases", json_object());
  if (stage && trial->status == CASE_OK)
    add_measurements(json, stage, trial);
  return json;
}
