// One sample of a graph: build, traverse, collect, traverse, verify.
#include "harness/measure/trial/trial.h"

#include "harness/measure/trial/breadcrumb.h"
#include "harness/measure/trial/reclaimed.h"
#include "workloads/verifier.h"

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
