// The graph, as a kind of workload. A run builds it, traverses it, collects it and traverses it
// again. Then it ages the heap, and ends with another collection and traversal.
#include "harness/measure/trial/graph_run.h"
#include "harness/measure/trial/passes.h"

// Room for every collector: two semispaces, or size classes at their worst, with an extra word on
// each object. Costs and footprints follow what is used of it, not the limit. An aged heap must
// hold the replaced objects too: those of one step in a semispace, or those of all if none is
// freed.
static double graph_limit(const struct group *group, double bytes, double objects,
                          double live_bytes) {
  double age = (double)group_age(group), replaced_bytes = live_bytes * group_churn(group);
  double with_extra_words = bytes + objects * WORD_BYTES;
  double ever_allocated = with_extra_words * (1 + age * replaced_bytes / fmax(bytes, 1));
  double aged = fmax(live_bytes + fmin(age, 1) * replaced_bytes, ever_allocated / 2);
  return 2.5 * fmax(with_extra_words, aged) + 8.0 * MIB;
}

static struct memory_need estimate_memory(const struct group *group) {
  enum { BYTES_IN_AN_OBJECT = 24, PLAN_BYTES_FOR_AN_OBJECT = 72 };
  const struct workload_choice *choice = group->workload;
  double bytes = 0, objects = 0;
  if (IS_PRESENT(choice->source)) {
    bytes = (double)choice->graph.bytes * setting_real(&choice->settings, "copies");
    objects = (double)choice->graph.object_count * setting_real(&choice->settings, "copies");
  } else {
    bytes = (double)group->size / (1 - setting_real(&choice->settings, "garbage"));
    objects = bytes / BYTES_IN_AN_OBJECT;
  }
  // A step writes the fields of the replaced objects, and about as many that lead to them.
  double ageing_bytes = (double)group_age(group) * fmin(1, 2 * group_churn(group)) * bytes /
                        WORD_BYTES * sizeof(struct field_place);
  bool is_too_large = group->size / WORD_BYTES >= MAX_GRAPH_OBJECTS;
  return (struct memory_need){graph_limit(group, bytes, objects, (double)group->size),
                              bytes + objects * PLAN_BYTES_FOR_AN_OBJECT + ageing_bytes,
                              is_too_large ? "a graph's live data is limited to 32 GiB" : NULL};
}

static bool prepare(struct fixture *fixture, struct error *error) {
  struct graph *graph = &fixture->graph;
  if (!workload_choice_take_graph(fixture->group->workload, fixture->group->size,
                                  fixture->environment->settings->seed, graph, error))
    return false;
  fixture->ageing = ageing_plan(graph, group_age(fixture->group), group_churn(fixture->group));
  fixture->paths_to_starts = paths_to_starts(graph);
  fixture->root_slots = graph->root_count;
  fixture->demand = (struct demand){
      .allocated_objects = graph->object_count,
      .allocated_bytes = graph->bytes,
      .live_objects = graph->live_objects,
      .live_bytes = graph->live_bytes,
      .limit_bytes = (size_t)graph_limit(fixture->group, (double)graph->bytes,
                                         (double)graph->object_count, (double)graph->live_bytes)};
  return true;
}

// The whole heap is verified in the survey and in the last round, and in every run of a collector
// that might not do the same each time.
static bool run_phases(struct graph_run *run) {
  if (!graph_run_traverse(run, PHASE_TRAVERSE_BEFORE))
    return false;
  graph_run_collect(run);
  if (!graph_run_traverse(run, PHASE_TRAVERSE_AFTER) ||
      !graph_run_repeat(run, PHASE_TRAVERSE_REPEATED))
    return false;
  if (group_age(run->trial->fixture->group) > 0 &&
      !(graph_run_age(run) && graph_run_traverse(run, PHASE_TRAVERSE_AGED) &&
        graph_run_repeat(run, PHASE_TRAVERSE_AGED_REPEATED)))
    return false;
  return run->trial->skips_verifying || graph_run_verify(run);
}

static bool run_graph(struct trial *trial, const struct engine *engine, struct meter *meter) {
  struct graph_run run;
  bool is_ok = graph_run_begin(&run, trial, engine, meter) && run_phases(&run);
  return graph_run_end(&run, is_ok);
}

// The figures of space are those of the first collection.
static bool collect_and_report(struct graph_run *run) {
  struct trial *trial = run->trial;
  size_t live_bytes = trial->fixture->graph.live_bytes;
  graph_run_collect(run);
  if (!graph_run_traverse(run, PHASE_TRAVERSE_AFTER))
    return false;
  trial->used_bytes = run->heap->collector->used_bytes(run->heap);
  heap_report(run->heap, live_bytes, &trial->report);
  if (group_age(trial->fixture->group) == 0 || trial->report.tables_grew)
    return true;
  if (!graph_run_age(run))
    return false;
  struct heap_report aged;
  heap_report(run->heap, live_bytes, &aged);
  trial->report.tables_grew = aged.tables_grew;
  return true;
}

// The collections' times are kept in the first sample, until the first round.
static bool run_to_warm_up(struct trial *trial) {
  struct graph_run run;
  struct meter meter = {.sample = trial->samples, .timed = true};
  bool is_ok =
      graph_run_begin(&run, trial, trial_engine(trial), &meter) && collect_and_report(&run);
  return graph_run_end(&run, is_ok);
}

static bool warm_up(struct trial *trial) {
  for (size_t runs = 1; run_to_warm_up(trial); runs++)
    if (!trial->report.tables_grew || runs == MOST_WARM_UPS)
      return true;
  return false;
}

static bool prepare_for_model(struct trial *trial) {
  trial->skips_verifying = trial_repeats_exactly(trial);
  return true;
}

// The counters are read only between phases, so the timed pass can count as well.
static bool take_turn(struct trial *trial, size_t round) {
  struct sample *sample = &trial->samples[round];
  int pass = counter_plan_passes(trial_counters(trial)) > 0 ? 0 : NO_COUNTERS;
  bool repeats_exactly = trial_repeats_exactly(trial);
  trial->skips_verifying = repeats_exactly && round + 1 < trial_settings(trial)->repeat;
  if (!trial_time_pass(trial, run_graph, pass, sample))
    return false;
  trial->skips_verifying = repeats_exactly;
  return trial_count_passes(trial, 1, trial_forks(trial), sample);
}

// The share of the held bytes that the live objects do not need.
static double fragmentation(const struct trial *trial) {
  size_t extra_bytes = trial->choice->collector->extra_words * WORD_BYTES;
  const struct demand *demand = &trial->fixture->demand;
  size_t needed = demand->live_bytes + demand->live_objects * extra_bytes;
  size_t held = trial->report.held_bytes;
  return held > needed ? 1 - (double)needed / (double)held : 0;
}

static void add_figures(struct result_case *entry, const struct trial *trial) {
  if (setting(&trial->fixture->group->workload->settings, "traverse") != TRAVERSE_LOOKUP)
    entry->operation = "object";
  entry->layout = trial->layout;
  entry->heap.used_bytes = known_count(trial->used_bytes);
  entry->heap.held_bytes = known_count(trial->report.held_bytes);
  entry->heap.fragmentation = rounded_share(fragmentation(trial));
  if (IS_PRESENT(trial->shares.reclaimed))
    entry->heap.reclaimed_share = rounded_share(value_of(trial->shares.reclaimed));
  if (IS_PRESENT(trial->shares.aged_kept))
    entry->heap.aged_kept_share = rounded_share(value_of(trial->shares.aged_kept));
}

static unsigned phases(const struct trial *trial) {
  unsigned aged =
      1U << PHASE_COLLECT_AGED | 1U << PHASE_TRAVERSE_AGED | 1U << PHASE_TRAVERSE_AGED_REPEATED;
  return 1U << PHASE_BUILD | 1U << PHASE_TRAVERSE_BEFORE | 1U << PHASE_COLLECT |
         1U << PHASE_TRAVERSE_AFTER | 1U << PHASE_TRAVERSE_REPEATED |
         (trial->choice->collector->mark_hot ? 1U << PHASE_MARK_HOT : 0) |
         (group_age(trial->fixture->group) > 0 ? aged : 0);
}

const struct workload_kind graph_kind = {
    .name = "graph",
    .in_result = KIND_GRAPH,
    .phases = phases,
    .has_layout = true,
    .estimate_memory = estimate_memory,
    .prepare = prepare,
    .run = run_graph,
    .survey = graph_survey,
    .prepare_for_model = prepare_for_model,
    .warm_up = warm_up,
    .take_turn = take_turn,
    .add_figures = add_figures,
};
