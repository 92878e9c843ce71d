// What a graph's survey finds out: that each collection leaves the right heap, where the objects
// lie, and how much of the garbage can be used again.
#include "harness/measure/trial/graph_run.h"

static uint64_t *take_offsets(const struct graph_run *run, size_t *first_object_place) {
  const struct fixture *fixture = run->trial->fixture;
  *first_object_place = *run->heap->roots - (uintptr_t)run->heap->internal->config.arena->base;
  return offsets_take(run->heap, fixture->addresses, fixture->graph.object_count);
}

// Nothing here is measured, so the verifier can go before any walk of the collected heap. But a
// load barrier may move objects, and then the layout is the one that the traversal leaves.
static bool find_objects(struct graph_run *run, enum phase traversal) {
  return graph_run_verify(run) && (!run->heap->collector->heal ||
                                   (graph_run_traverse(run, traversal) && graph_run_verify(run)));
}

// Tries the objects that were replaced in so many steps, the last first, and then the garbage.
static double bytes_reclaimed(struct graph_run *run, size_t steps) {
  const struct fixture *fixture = run->trial->fixture;
  const struct graph *graph = &fixture->graph;
  size_t replaced = steps ? fixture->ageing.steps->replaced.count : 0;
  struct object_numbers dead = {
      memory_zeroed(steps * replaced + graph->object_count, sizeof(uint32_t))};
  for (; steps > 0; dead.count += replaced)
    memcpy(dead.items + dead.count, fixture->ageing.steps[--steps].replaced.items,
           replaced * sizeof(uint32_t));
  for (size_t turn = 0; turn < graph->object_count; turn++)
    if (!(graph->objects[graph_allocated(graph, turn)].flags & OBJECT_LIVE))
      dead.items[dead.count++] = (uint32_t)graph_allocated(graph, turn);
  double bytes = reclaimed_bytes(graph, dead, run->heap, run->used_bytes_before);
  free(dead.items);
  return bytes;
}

static bool place(struct graph_run *run, struct placements *placements) {
  struct trial *trial = run->trial;
  const struct graph *graph = &trial->fixture->graph;
  trial->places.roots =
      (size_t)((char *)run->heap->roots - run->heap->internal->config.arena->base);
  placements->before.offsets = take_offsets(run, &trial->places.before);
  placements->follows_traversal = run->heap->collector->heal != NULL;
  graph_run_collect(run);
  if (!find_objects(run, PHASE_TRAVERSE_AFTER))
    return false;
  struct outcome outcome;
  placements->after.offsets = take_offsets(run, &trial->places.after);
  placements->before.visits = placements->after.visits = visits_take(
      &run->traversal, run->engine, trial->fixture->addresses, graph->object_count, &outcome);
  heap_report(run->heap, graph->live_bytes, &trial->report);
  if (graph->bytes > graph->live_bytes)
    trial->shares.reclaimed =
        known(bytes_reclaimed(run, 0) / (double)(graph->bytes - graph->live_bytes));
  else
    trial->shares.reclaimed = unknown_number;
  return trial_check_outcome(trial, outcome);
}

bool graph_trial_place(struct trial *trial, struct placements *placements) {
  struct graph_run run;
  struct meter meter = {0};
  *placements = (struct placements){0};
  bool is_ok = graph_run_begin(&run, trial, trial_engine(trial), &meter) && place(&run, placements);
  return graph_run_end(&run, is_ok);
}

// Nobody knows which of the earlier steps' garbage the heap still has. So what is kept is all that
// the last collection found in use, less the live objects and what can be allocated again. The
// build shows how many bytes the collector uses for each byte of the graph.
static bool age_and_place(struct graph_run *run, struct placement *aged) {
  struct trial *trial = run->trial;
  const struct graph *graph = &trial->fixture->graph;
  graph_run_collect(run);
  double expansion = (double)run->used_bytes_before / (double)graph->bytes;
  if (!graph_run_age(run) || !find_objects(run, PHASE_TRAVERSE_AGED))
    return false;
  aged->offsets = take_offsets(run, &trial->places.aged);
  double heap_bytes = (double)run->used_bytes_before / expansion;
  double usable_bytes =
      (double)graph->live_bytes + bytes_reclaimed(run, trial->fixture->ageing.step_count);
  trial->shares.aged_kept = known(fmax(0, 1 - usable_bytes / heap_bytes));
  return true;
}

// An earlier survey may have found the same layout, and worked out its figures.
static struct layout_figures figures_of(const struct trial *trial,
                                        const struct placement *placement, bool is_before) {
  const struct fixture *fixture = trial->fixture;
  const char *fingerprint = layout_fingerprint(&fixture->graph, placement);
  const struct trial *first = trial - (trial->choice - fixture->group->collectors.items);
  for (const struct trial *other = first; other <= trial; other++) {
    struct layout_figures figures = is_before ? other->layout.before : other->layout.after;
    if (texts_are_equal(figures.fingerprint, fingerprint))
      return figures;
  }
  return layout_measure(&fixture->graph, placement);
}

// It needs a run of its own, since finding the reclaimed share leaves a heap unfit to go on with.
static bool place_aged_heap(struct trial *trial, const uint32_t *visits) {
  struct graph_run run;
  struct meter meter = {0};
  struct placement aged = {.visits = visits};
  bool is_ok =
      graph_run_begin(&run, trial, trial_engine(trial), &meter) && age_and_place(&run, &aged);
  if (is_ok)
    trial->layout.aged = figures_of(trial, &aged, false);
  free((void *)aged.offsets);
  return graph_run_end(&run, is_ok);
}

// A copier is tried with the last steps alone, to see whether its layout owes anything to the past.
static bool survey_aged_heap(struct trial *trial, const uint32_t *visits) {
  unsigned traits = trial->choice->collector->traits;
  trial->forgets_age =
      trial_repeats_exactly(trial) && traits & TRAIT_MOVES && !(traits & TRAIT_KEEPS_ORDER);
  if (!place_aged_heap(trial, visits))
    return false;
  if (!trial->forgets_age ||
      texts_are_equal(trial->layout.aged.fingerprint, trial->layout.after.fingerprint))
    return true;
  trial->forgets_age = false;
  return place_aged_heap(trial, visits);
}

// Threads that copy together may leave another layout in each round.
static bool has_racing_copiers(const struct trial *trial) {
  unsigned traits = trial->choice->collector->traits;
  return trial_has_helpers(trial) && traits & TRAIT_MOVES && !(traits & TRAIT_KEEPS_ORDER);
}

static bool lies_as_given(const struct graph *graph, const uint64_t *offsets) {
  for (size_t turn = 1; offsets && turn < graph->object_count; turn++) {
    size_t previous = graph_allocated(graph, turn - 1);
    if (offsets[graph_allocated(graph, turn)] - offsets[previous] !=
        graph_object_bytes(&graph->objects[previous]))
      return false;
  }
  return true;
}

bool graph_survey(struct trial *trial) {
  struct placements placements = {0};
  struct layouts *layout = &trial->layout;
  size_t runs = 0;
  do {
    placements_destroy(&placements);
    if (!trial_begin(trial) || !graph_trial_place(trial, &placements))
      return false;
  } while (trial->report.tables_grew && ++runs < MOST_WARM_UPS);
  layout->presence = PRESENT;
  layout->as_given =
      (struct boolean){PRESENT, lies_as_given(&trial->fixture->graph, placements.before.offsets)};
  layout->before = figures_of(trial, &placements.before, true);
  layout->after = figures_of(trial, &placements.after, false);
  if (group_age(trial->fixture->group) > 0 && !survey_aged_heap(trial, placements.after.visits))
    return false;
  bool is_opaque = trial->choice->collector->traits & TRAIT_OPAQUE;
  if (is_opaque) // a library may lay out each round anew
    layout->before.fingerprint = NULL;
  if (is_opaque || has_racing_copiers(trial))
    layout->after.fingerprint = layout->aged.fingerprint = NULL;
  return true;
}
