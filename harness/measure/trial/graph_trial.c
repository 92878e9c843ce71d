// The graph, as a kind of workload. A run builds it, traverses it, collects it, traverses it again
// and verifies the heap.
#include "harness/measure/trial/passes.h"

#include "harness/measure/trial/breadcrumb.h"
#include "workloads/verifier.h"

// Room for every collector: two semispaces, or size classes at their worst, with an extra word on
// each object. Costs and footprints follow what is used of it, not the limit.
static double graph_limit(double bytes, double objects) {
  return 2.5 * (bytes + objects * WORD_BYTES) + 8.0 * MIB;
}

static struct memory_need estimate_memory(const struct group *group) {
  enum { BYTES_IN_AN_OBJECT = 24, PLAN_BYTES_FOR_AN_OBJECT = 64 };
  const struct workload_choice *choice = group->workload;
  double bytes = 0, objects = 0;
  if (IS_PRESENT(choice->source)) {
    bytes = (double)choice->graph.bytes * setting_real(&choice->settings, "copies");
    objects = (double)choice->graph.object_count * setting_real(&choice->settings, "copies");
  } else {
    bytes = (double)group->size / (1 - setting_real(&choice->settings, "garbage"));
    objects = bytes / BYTES_IN_AN_OBJECT;
  }
  bool is_too_large = group->size / WORD_BYTES >= MAX_GRAPH_OBJECTS;
  return (struct memory_need){graph_limit(bytes, objects),
                              bytes + objects * PLAN_BYTES_FOR_AN_OBJECT,
                              is_too_large ? "a graph's live data is limited to 32 GiB" : NULL};
}

static bool prepare(struct fixture *fixture, struct error *error) {
  struct graph *graph = &fixture->graph;
  if (!workload_choice_take_graph(fixture->group->workload, fixture->group->size,
                                  fixture->environment->settings->seed, graph, error))
    return false;
  fixture->addresses = memory_zeroed(graph->object_count, sizeof(word *));
  fixture->root_slots = graph->root_count;
  fixture->demand = (struct demand){
      .allocated_objects = graph->object_count,
      .allocated_bytes = graph->bytes,
      .live_objects = graph->live_objects,
      .live_bytes = graph->live_bytes,
      .limit_bytes = (size_t)graph_limit((double)graph->bytes, (double)graph->object_count)};
  return true;
}

struct graph_run {
  struct trial *trial;
  const struct engine *engine;
  struct meter *meter;
  struct heap *heap;
  struct traversal traversal;
  struct object_list garbage, hot;
};

static bool build(struct graph_run *run) {
  const struct graph *graph = &run->trial->fixture->graph;
  word **addresses = run->trial->fixture->addresses;
  meter_begin(run->meter, run->heap, PHASE_BUILD);
  bool fits = run->engine->build(graph, run->heap, addresses);
  meter_end(run->meter);
  return (fits && graph_list_garbage(graph, run->heap, addresses, &run->garbage) &&
          graph_list_hot(graph, run->heap, addresses, &run->hot)) ||
         TRIAL_STOP(run->trial, CASE_OUT_OF_MEMORY, "the graph does not fit in a heap of %zu bytes",
                    run->trial->limit_bytes);
}

static bool traverse(struct graph_run *run, enum phase phase) {
  meter_begin(run->meter, run->heap, phase);
  struct outcome outcome = run->engine->traverse(&run->traversal);
  meter_end(run->meter);
  return trial_check_outcome(run->trial, outcome);
}

static void collect(struct graph_run *run) {
  if (run->heap->collector->foresee_visit)
    run->engine->rehearse(&run->traversal);
  if (run->heap->collector->mark_hot) {
    meter_begin(run->meter, run->heap, PHASE_MARK_HOT);
    if (run->heap->profiles_hotness)
      run->engine->profile(&run->traversal);
    else
      run->engine->mark_hot(run->heap, &run->hot);
    meter_end(run->meter);
  }
  meter_begin(run->meter, run->heap, PHASE_COLLECT);
  run->engine->collect(run->heap, &run->garbage);
  meter_end(run->meter);
}

static bool verify(struct graph_run *run) {
  struct trial *trial = run->trial;
  struct verification verification;
  breadcrumb_leave(CRUMB_VERIFYING);
  if (!graph_verify(&trial->fixture->graph, run->heap, trial->fixture->addresses, &verification,
                    &trial->reason)) {
    error_prefix(&trial->reason, "after the collection");
    return trial_stop(trial, CASE_FAILED);
  }
  breadcrumb_leave(CRUMB_NONE);
  trial->live_objects = verification.live_objects;
  trial->live_bytes = verification.live_bytes;
  return true;
}

static bool run_measured(struct graph_run *run) {
  if (!build(run) || !traverse(run, PHASE_TRAVERSE_BEFORE))
    return false;
  collect(run);
  return traverse(run, PHASE_TRAVERSE_AFTER) && verify(run);
}

// Nothing here is measured, so the verifier can go before any walk of the collected heap. But a
// load barrier may move objects, and then the layout is the one that the traversal leaves.
static bool run_placed(struct graph_run *run, struct placements *placements) {
  const struct fixture *fixture = run->trial->fixture;
  if (!build(run))
    return false;
  placements->before =
      placement_take(fixture->addresses, fixture->graph.object_count, run->engine, &run->traversal);
  size_t used_bytes_before = run->heap->collector->used_bytes(run->heap);
  collect(run);
  placements->follows_traversal = run->heap->collector->heal != NULL;
  if (!verify(run) ||
      (placements->follows_traversal && !(traverse(run, PHASE_TRAVERSE_AFTER) && verify(run))))
    return false;
  placements->after =
      placement_take(fixture->addresses, fixture->graph.object_count, run->engine, &run->traversal);
  run->trial->used_bytes = run->heap->collector->used_bytes(run->heap);
  heap_report(run->heap, run->trial->live_bytes, &run->trial->report);
  run->trial->reclaimed_share =
      known(reclaimed_share(&fixture->graph, run->heap, used_bytes_before, fixture->addresses));
  return true;
}

bool graph_trial_run(struct trial *trial, const struct engine *engine, struct meter *meter,
                     struct placements *placements) {
  const struct fixture *fixture = trial->fixture;
  struct graph_run run = {trial, engine, meter};
  const struct workload_choice *choice = fixture->group->workload;
  struct arena *arena = trial_arena(trial);
  if (!traversal_prepare(&run.traversal, &fixture->graph, engine_workload(engine, choice->workload),
                         &choice->settings, arena))
    return TRIAL_STOP(trial, CASE_FAILED, "the arena has no room for the traversal");
  run.traversal.heap = run.heap = trial_open_heap(trial, engine, arena);
  bool ok = run.heap && (placements ? run_placed(&run, placements) : run_measured(&run));
  if (trial->status != CASE_FAILED) // a wrong heap cannot safely be taken apart
    heap_destroy(run.heap);
  return ok;
}

static bool run_graph(struct trial *trial, const struct engine *engine, struct meter *meter) {
  return graph_trial_run(trial, engine, meter, NULL);
}

// Threads that copy together may leave another layout in each round.
static bool has_racing_copiers(const struct trial *trial) {
  unsigned traits = trial->choice->collector->traits;
  return trial_has_helpers(trial) && traits & TRAIT_MOVES && !(traits & TRAIT_KEEPS_ORDER);
}

static bool warm_up(struct trial *trial) {
  const struct graph *graph = &trial->fixture->graph;
  struct placements placements = {0};
  bool ok = false;
  size_t runs = 0;
  do {
    placements_destroy(&placements);
    placements = (struct placements){0};
    ok = graph_trial_run(trial, trial_engine(trial), &(struct meter){0}, &placements);
  } while (ok && trial->report.tables_grew && ++runs < MOST_WARM_UPS);
  if (ok)
    trial->layout = (struct layouts){PRESENT, layout_measure(graph, &placements.before),
                                     layout_measure(graph, &placements.after)};
  if (trial->choice->collector->traits & TRAIT_OPAQUE) // a library may lay out each round anew
    trial->layout.before.fingerprint = trial->layout.after.fingerprint = NULL;
  if (has_racing_copiers(trial))
    trial->layout.after.fingerprint = NULL;
  placements_destroy(&placements);
  return ok;
}

// The counters are read only between phases, so the timed pass can count as well.
static bool take_turn(struct trial *trial, struct sample *sample) {
  int pass = counter_plan_passes(trial_counters(trial)) > 0 ? 0 : NO_COUNTERS;
  return trial_time_pass(trial, run_graph, pass, sample) &&
         trial_count_passes(trial, 1, trial_forks(trial), sample);
}

// The share of the held bytes that the live objects do not need.
static double fragmentation(const struct trial *trial) {
  size_t extra_bytes = trial->choice->collector->extra_words * WORD_BYTES;
  size_t needed = trial->live_bytes + trial->live_objects * extra_bytes;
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
  if (IS_PRESENT(trial->reclaimed_share))
    entry->heap.reclaimed_share = rounded_share(value_of(trial->reclaimed_share));
}

const struct workload_kind graph_kind = {
    .name = "graph",
    .in_result = KIND_GRAPH,
    .whole_phases = 1U << PHASE_BUILD | 1U << PHASE_TRAVERSE_BEFORE | 1U << PHASE_MARK_HOT |
                    1U << PHASE_COLLECT | 1U << PHASE_TRAVERSE_AFTER,
    .has_layout = true,
    .estimate_memory = estimate_memory,
    .prepare = prepare,
    .run = run_graph,
    .warm_up = warm_up,
    .take_turn = take_turn,
    .add_figures = add_figures,
};
