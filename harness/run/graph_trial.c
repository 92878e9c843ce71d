// One sample of a graph: build, traverse, collect, traverse, verify.
#include "harness/run/trial.h"

#include "workloads/verifier.h"

#include <stdlib.h>

struct visit_ranks {
  const word *start;
  uint32_t *at_word; // 0 for no visit yet
  uint32_t count;
};

static void note_visit(const struct traversal *traversal, word *object) {
  struct visit_ranks *ranks = traversal->context;
  if (!ranks->at_word[object - ranks->start])
    ranks->at_word[object - ranks->start] = ++ranks->count;
}

// The start of the space that holds the address; outside the arena, that of its page.
static const word *space_start(const struct arena *arena, const word *address) {
  size_t offset = (uintptr_t)address - (uintptr_t)arena->base;
  for (const struct region *region = arena->regions; region < arena->regions + arena->region_count;
       region++)
    if (offset - region->offset < region->bytes)
      return (const word *)(arena->base + region->offset);
  return (const word *)((uintptr_t)address / PAGE_BYTES * PAGE_BYTES);
}

static struct placement take_placement(const struct stage *stage, struct traversal *traversal) {
  size_t count = stage->graph.object_count;
  word *const *addresses = stage->addresses;
  const word *lowest = NULL;
  const word *highest = NULL;
  for (size_t i = 0; i < count; i++) {
    if (addresses[i] && (!lowest || addresses[i] < lowest))
      lowest = addresses[i];
    if (addresses[i] > highest)
      highest = addresses[i];
  }
  struct visit_ranks ranks = {space_start(traversal->heap->config.arena, lowest)};
  ranks.at_word = memory_zeroed((size_t)(highest - ranks.start) + 1, sizeof(uint32_t));
  traversal->visitor = note_visit;
  traversal->context = &ranks;
  traversal_run(traversal);
  traversal->visitor = NULL;
  traversal->context = NULL;
  uint64_t *offsets = memory_zeroed(count, sizeof *offsets);
  uint32_t *visits = memory_zeroed(count, sizeof *visits);
  for (size_t i = 0; i < count; i++) {
    offsets[i] = addresses[i] ? (uint64_t)(addresses[i] - ranks.start) * WORD_BYTES : UINT64_MAX;
    visits[i] = addresses[i] ? ranks.at_word[addresses[i] - ranks.start] - 1 : UINT32_MAX;
  }
  free(ranks.at_word);
  return (struct placement){offsets, visits};
}

void placements_destroy(struct placements *placements) {
  const struct placement *both[] = {&placements->before, &placements->after};
  for (size_t i = 0; i < COUNT_OF(both); i++) {
    free((void *)both[i]->offsets);
    free((void *)both[i]->visits);
  }
}

struct graph_run {
  struct stage *stage;
  struct trial *trial;
  const struct engine *engine;
  struct meter *meter;
  struct heap *heap;
  struct traversal traversal;
  struct object_list garbage, hot;
};

static bool build(struct graph_run *run) {
  const struct graph *graph = &run->stage->graph;
  word **addresses = run->stage->addresses;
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
  return stage_check_outcome(run->stage, run->trial, outcome);
}

static void collect(struct graph_run *run) {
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
  struct verdict verdict;
  if (!graph_verify(&run->stage->graph, run->heap, run->stage->addresses, &verdict, &trial->reason))
    return trial_stop(trial, CASE_FAILED);
  trial->live_objects = verdict.live_objects;
  trial->live_bytes = verdict.live_bytes;
  return true;
}

static bool run_measured(struct graph_run *run) {
  if (!build(run) || !traverse(run, PHASE_TRAVERSE_BEFORE))
    return false;
  collect(run);
  return traverse(run, PHASE_TRAVERSE_AFTER) && verify(run);
}

// Nothing here is measured, so the verifier can go before any walk of the collected heap.
static bool run_placed(struct graph_run *run, struct placements *placements) {
  if (!build(run))
    return false;
  placements->before = take_placement(run->stage, &run->traversal);
  collect(run);
  if (!verify(run))
    return false;
  placements->after = take_placement(run->stage, &run->traversal);
  run->trial->used_bytes = run->heap->collector->used_bytes(run->heap);
  heap_report(run->heap, run->trial->live_bytes, &run->trial->report);
  return true;
}

bool graph_trial_run(struct stage *stage, struct trial *trial, const struct engine *engine,
                     struct meter *meter, struct placements *placements) {
  struct graph_run run = {stage, trial, engine, meter};
  const struct workload_choice *choice = stage->group->workload;
  struct arena *arena = stage_arena(stage, trial);
  if (!traversal_prepare(&run.traversal, &stage->graph, engine_workload(engine, choice->workload),
                         &choice->settings, arena))
    return TRIAL_STOP(trial, CASE_FAILED, "the arena has no room for the traversal");
  run.traversal.heap = run.heap =
      stage_open_heap(stage, trial, engine, arena, stage->graph.root_count);
  bool ok = run.heap && (placements ? run_placed(&run, placements) : run_measured(&run));
  if (trial->status != CASE_FAILED) // a wrong heap cannot safely be taken apart
    heap_destroy(run.heap);
  return ok;
}
