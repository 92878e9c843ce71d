#include "harness/measure/trial/graph_run.h"

#include "harness/measure/trial/breadcrumb.h"
#include "workloads/verifier.h"

// Traversals have settled once one of them is not this much quicker than the quickest before it.
// But a processor's predictors may learn for dozens of short traversals, too slowly to show in one.
#define SETTLED_RATIO 0.95
enum { LEAST_SETTLING_NS = 10000000, MOST_SETTLING_TRAVERSALS = 64 };

static struct meter measures_nothing;

static bool stop_for_want_of_room(struct trial *trial, const char *what) {
  return TRIAL_STOP(trial, CASE_OUT_OF_MEMORY, "%s does not fit in a heap of %zu bytes", what,
                    trial->limit_bytes);
}

void trial_find_starts(const struct trial *trial, struct traversal *traversal) {
  const struct fixture *fixture = trial->fixture;
  if (!traversal->starts)
    return;
  trial_engine(trial)->locate(&fixture->graph, fixture->paths_to_starts, traversal->heap,
                              fixture->addresses);
  for (size_t i = 0; i < traversal->entry_count; i++)
    traversal->starts[i] = as_reference(fixture->addresses[fixture->graph.starts.items[i]]);
}

static bool build(struct graph_run *run) {
  const struct graph *graph = &run->trial->fixture->graph;
  word **addresses = run->trial->fixture->addresses;
  struct meter *meter = run->trial->borrowed[PHASE_BUILD].trial ? &measures_nothing : run->meter;
  if (meter->evictor && meter->evictor->flush) // since the evictor spares these
    FOR_EACH (range, run->trial->fixture->description)
      meter->evictor->flush(range.start, range.bytes);
  meter_begin(meter, run->heap, PHASE_BUILD);
  bool fits = run->engine->build(graph, run->heap, addresses);
  meter_end(meter);
  if (fits)
    trial_find_starts(run->trial, &run->traversal);
  return (fits && graph_list_garbage(graph, run->heap, addresses, &run->garbage) &&
          graph_list_hot(graph, run->heap, addresses, &run->hot)) ||
         stop_for_want_of_room(run->trial, "the graph");
}

bool graph_run_begin(struct graph_run *run, struct trial *trial, const struct engine *engine,
                     struct meter *meter) {
  *run = (struct graph_run){trial, engine, meter};
  const struct workload_choice *choice = trial->fixture->group->workload;
  struct arena *arena = trial_arena(trial);
  if (!traversal_prepare(&run->traversal, &trial->fixture->graph,
                         engine_workload(engine, choice->workload), &choice->settings, arena))
    return TRIAL_STOP(trial, CASE_FAILED, "the arena has no room for the traversal");
  run->traversal.heap = run->heap = trial_open_heap(trial, engine, arena);
  return run->heap && build(run);
}

bool graph_run_end(struct graph_run *run, bool is_ok) {
  if (run->trial->status != CASE_FAILED) // a wrong heap cannot safely be taken apart
    heap_destroy(run->heap);
  return is_ok;
}

static bool traverse(struct graph_run *run, struct meter *meter, enum phase phase) {
  meter_begin(meter, run->heap, phase);
  struct outcome outcome = run->engine->traverse(&run->traversal);
  meter_end(meter);
  run->traversal_ns = (double)(meter->end_ns - meter->start_ns);
  return trial_check_outcome(run->trial, outcome);
}

bool graph_run_traverse(struct graph_run *run, enum phase phase) {
  return run->trial->borrowed[phase].trial || traverse(run, run->meter, phase);
}

// Each try replaces the one before in the sample. The model's caches have settled after the one
// traversal that always goes before this.
bool graph_run_repeat(struct graph_run *run, enum phase phase) {
  struct meter *meter = run->meter;
  if (run->trial->borrowed[phase].trial)
    return true;
  if (!meter->sample)
    return traverse(run, meter, phase);
  int64_t before[QUANTITY_COUNT], *values = meter->sample->values[phase];
  memcpy(before, values, sizeof before);
  unsigned preempted_before = meter->preempted_phases;
  double least_ns = run->traversal_ns, all_ns = 0;
  for (size_t tries = 1;; tries++) {
    memcpy(values, before, sizeof before);
    meter->preempted_phases = preempted_before;
    if (!traverse(run, meter, phase))
      return false;
    all_ns += run->traversal_ns;
    bool is_settled = run->traversal_ns >= SETTLED_RATIO * least_ns && all_ns >= LEAST_SETTLING_NS;
    if (is_settled || tries == MOST_SETTLING_TRAVERSALS)
      return true;
    least_ns = fmin(least_ns, run->traversal_ns);
  }
}

// Only the first collection's marking of hot objects is measured.
static void collect(struct graph_run *run, struct meter *meter, enum phase phase) {
  struct meter *marking = phase == PHASE_COLLECT ? meter : &measures_nothing;
  run->traversal_ns = INFINITY;
  run->used_bytes_before = run->heap->collector->used_bytes(run->heap);
  if (run->heap->collector->foresee_visit)
    run->engine->rehearse(&run->traversal);
  if (run->heap->collector->mark_hot) {
    meter_begin(marking, run->heap, PHASE_MARK_HOT);
    if (run->heap->profiles_hotness)
      run->engine->profile(&run->traversal);
    else
      run->engine->mark_hot(run->heap, &run->hot);
    meter_end(marking);
  }
  meter_begin(meter, run->heap, phase);
  run->engine->collect(run->heap, &run->garbage);
  meter_end(meter);
  trial_find_starts(run->trial, &run->traversal);
}

void graph_run_collect(struct graph_run *run) {
  collect(run, run->meter, PHASE_COLLECT);
}

bool graph_run_verify(struct graph_run *run) {
  struct trial *trial = run->trial;
  breadcrumb_leave(CRUMB_VERIFYING);
  if (!graph_verify(&trial->fixture->graph, run->heap, trial->fixture->addresses, &trial->reason)) {
    error_prefix(&trial->reason, "after %s",
                 run->has_aged ? "a collection of the aged heap" : "the collection");
    return trial_stop(trial, CASE_FAILED);
  }
  breadcrumb_leave(CRUMB_NONE);
  return true;
}

// This is never measured. The model need only see the new objects, and not the search for the old.
static bool replace(struct graph_run *run, const struct ageing_step *step) {
  const struct fixture *fixture = run->trial->fixture;
  const struct graph *graph = &fixture->graph;
  if (!trial_repeats_exactly(run->trial) && !graph_run_verify(run))
    return false;
  breadcrumb_leave(CRUMB_AGEING);
  if (run->heap->collector->traits & TRAIT_MOVES)
    trial_engine(run->trial)->locate(graph, fixture->ageing.paths, run->heap, fixture->addresses);
  if (!run->engine->replace(graph, step, run->heap, fixture->addresses, run->traversal.parity,
                            &run->garbage))
    return stop_for_want_of_room(run->trial, "the aged graph");
  graph_renew_hot(graph, run->heap, fixture->addresses, &run->hot);
  trial_find_starts(run->trial, &run->traversal);
  breadcrumb_leave(CRUMB_NONE);
  return true;
}

// In a warm run, each measured collection finds the caches as a traversal left them.
static bool warm_caches(struct graph_run *run) {
  struct meter *meter = run->meter;
  if (trial_settings(run->trial)->cache_state == CACHE_COLD)
    return true;
  if (meter->model)
    cache_model_charge(meter->model, UNREPORTED_ACCOUNT);
  return traverse(run, &measures_nothing, PHASE_TRAVERSE_AGED);
}

// The model's counts depend on which semispace a heap lies in, so only the clock and the counters
// can do without an odd number of steps.
static size_t steps_to_take(const struct graph_run *run) {
  size_t age = run->trial->fixture->ageing.step_count;
  return !run->trial->forgets_age ? age : run->meter->sample ? 1 : 2 - age % 2;
}

bool graph_run_age(struct graph_run *run) {
  const struct ageing *ageing = &run->trial->fixture->ageing;
  const struct ageing_step *last = &ageing->steps[ageing->step_count - 1];
  for (const struct ageing_step *step = last + 1 - steps_to_take(run); step <= last; step++) {
    if (!replace(run, step) || (step == last && !warm_caches(run)))
      return false;
    run->has_aged = true;
    collect(run, step == last ? run->meter : &measures_nothing, PHASE_COLLECT_AGED);
  }
  return true;
}
