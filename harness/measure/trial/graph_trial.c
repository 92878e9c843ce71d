// The graph, as a kind of workload. A run builds it, traverses it, collects it and traverses it
// again.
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

static struct meter *meter_for(const struct graph_run *run, enum phase phase) {
  static struct meter measures_nothing;
  return run->trial->borrowed[phase].trial ? &measures_nothing : run->meter;
}

static bool build(struct graph_run *run) {
  const struct graph *graph = &run->trial->fixture->graph;
  word **addresses = run->trial->fixture->addresses;
  struct meter *meter = meter_for(run, PHASE_BUILD);
  if (meter->evictor && meter->evictor->flush) // since the evictor spares these
    FOR_EACH (range, run->trial->fixture->description)
      meter->evictor->flush(range.start, range.bytes);
  meter_begin(meter, run->heap, PHASE_BUILD);
  bool fits = run->engine->build(graph, run->heap, addresses);
  meter_end(meter);
  return (fits && graph_list_garbage(graph, run->heap, addresses, &run->garbage) &&
          graph_list_hot(graph, run->heap, addresses, &run->hot)) ||
         TRIAL_STOP(run->trial, CASE_OUT_OF_MEMORY, "the graph does not fit in a heap of %zu bytes",
                    run->trial->limit_bytes);
}

static bool traverse(struct graph_run *run, enum phase phase) {
  struct meter *meter = meter_for(run, phase);
  meter_begin(meter, run->heap, phase);
  struct outcome outcome = run->engine->traverse(&run->traversal);
  meter_end(meter);
  return trial_check_outcome(run->trial, outcome);
}

static bool collect(struct graph_run *run) {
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
  return true;
}

static bool verify(struct graph_run *run) {
  struct trial *trial = run->trial;
  breadcrumb_leave(CRUMB_VERIFYING);
  if (!graph_verify(&trial->fixture->graph, run->heap, trial->fixture->addresses, &trial->reason)) {
    error_prefix(&trial->reason, "after the collection");
    return trial_stop(trial, CASE_FAILED);
  }
  breadcrumb_leave(CRUMB_NONE);
  return true;
}

// Ends with graph_run_end, even if it fails.
static bool graph_run_begin(struct graph_run *run, struct trial *trial, const struct engine *engine,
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

static bool graph_run_end(struct graph_run *run, bool is_ok) {
  if (run->trial->status != CASE_FAILED) // a wrong heap cannot safely be taken apart
    heap_destroy(run->heap);
  return is_ok;
}

// Every run checks the checksum. The whole heap is verified in the survey and in the last round,
// and in every run of a collector that might not do the same each time.
static bool run_graph(struct trial *trial, const struct engine *engine, struct meter *meter) {
  struct graph_run run;
  bool is_ok =
      graph_run_begin(&run, trial, engine, meter) &&
      (trial->borrowed[PHASE_TRAVERSE_BEFORE].trial || traverse(&run, PHASE_TRAVERSE_BEFORE)) &&
      collect(&run) && traverse(&run, PHASE_TRAVERSE_AFTER) &&
      (trial->trusts_checksum || verify(&run));
  return graph_run_end(&run, is_ok);
}

// Nothing here is measured, so the verifier can go before any walk of the collected heap. But a
// load barrier may move objects, and then the layout is the one that the traversal leaves.
static bool place(struct graph_run *run, struct placements *placements) {
  struct trial *trial = run->trial;
  const struct graph *graph = &trial->fixture->graph;
  word **addresses = trial->fixture->addresses;
  placements->before.offsets = offsets_take(run->heap, addresses, graph->object_count);
  uintptr_t base = (uintptr_t)run->heap->internal->config.arena->base;
  trial->places =
      (struct arena_places){(uintptr_t)run->heap->roots - base, *run->heap->roots - base};
  size_t used_bytes_before = run->heap->collector->used_bytes(run->heap);
  placements->follows_traversal = run->heap->collector->heal != NULL;
  if (!collect(run) || !verify(run) ||
      (placements->follows_traversal && !(traverse(run, PHASE_TRAVERSE_AFTER) && verify(run))))
    return false;
  trial->places.after = *run->heap->roots - base;
  struct outcome outcome;
  placements->after.offsets = offsets_take(run->heap, addresses, graph->object_count);
  placements->before.visits = placements->after.visits =
      visits_take(&run->traversal, run->engine, addresses, graph->object_count, &outcome);
  heap_report(run->heap, graph->live_bytes, &trial->report);
  trial->reclaimed_share = known(reclaimed_share(graph, run->heap, used_bytes_before, addresses));
  return trial_check_outcome(trial, outcome);
}

bool graph_trial_place(struct trial *trial, struct placements *placements) {
  struct graph_run run;
  struct meter meter = {0};
  *placements = (struct placements){0};
  bool is_ok = graph_run_begin(&run, trial, trial_engine(trial), &meter) && place(&run, placements);
  return graph_run_end(&run, is_ok);
}

// Threads that copy together may leave another layout in each round.
static bool has_racing_copiers(const struct trial *trial) {
  unsigned traits = trial->choice->collector->traits;
  return trial_has_helpers(trial) && traits & TRAIT_MOVES && !(traits & TRAIT_KEEPS_ORDER);
}

// An earlier survey may have found the same layout, and worked out its figures.
static struct layout_figures figures_of(const struct trial *trial,
                                        const struct placement *placement, bool is_before) {
  const struct fixture *fixture = trial->fixture;
  const char *fingerprint = layout_fingerprint(&fixture->graph, placement);
  const struct trial *first = trial - (trial->choice - fixture->group->collectors.items);
  for (const struct trial *other = first; other < trial; other++) {
    struct layout_figures figures = is_before ? other->layout.before : other->layout.after;
    if (texts_are_equal(figures.fingerprint, fingerprint))
      return figures;
  }
  return layout_measure(&fixture->graph, placement);
}

static bool survey(struct trial *trial) {
  struct placements placements = {0};
  size_t runs = 0;
  do {
    placements_destroy(&placements);
    if (!trial_begin(trial) || !graph_trial_place(trial, &placements))
      return false;
  } while (trial->report.tables_grew && ++runs < MOST_WARM_UPS);
  trial->layout = (struct layouts){PRESENT, figures_of(trial, &placements.before, true),
                                   figures_of(trial, &placements.after, false)};
  if (trial->choice->collector->traits & TRAIT_OPAQUE) // a library may lay out each round anew
    trial->layout.before.fingerprint = trial->layout.after.fingerprint = NULL;
  if (has_racing_copiers(trial))
    trial->layout.after.fingerprint = NULL;
  return true;
}

// The collection's time is kept in the first sample, until the first round.
static bool run_to_warm_up(struct trial *trial) {
  struct graph_run run;
  struct meter meter = {.sample = trial->samples, .timed = true};
  bool is_ok = graph_run_begin(&run, trial, trial_engine(trial), &meter) && collect(&run) &&
               traverse(&run, PHASE_TRAVERSE_AFTER);
  if (is_ok) {
    trial->used_bytes = run.heap->collector->used_bytes(run.heap);
    heap_report(run.heap, trial->fixture->graph.live_bytes, &trial->report);
  }
  return graph_run_end(&run, is_ok);
}

static bool warm_up(struct trial *trial) {
  for (size_t runs = 1; run_to_warm_up(trial); runs++)
    if (!trial->report.tables_grew || runs == MOST_WARM_UPS)
      return true;
  return false;
}

static bool prepare_for_model(struct trial *trial) {
  trial->trusts_checksum = trial_repeats_exactly(trial);
  return true;
}

// The counters are read only between phases, so the timed pass can count as well.
static bool take_turn(struct trial *trial, size_t round) {
  struct sample *sample = &trial->samples[round];
  int pass = counter_plan_passes(trial_counters(trial)) > 0 ? 0 : NO_COUNTERS;
  bool repeats_exactly = trial_repeats_exactly(trial);
  trial->trusts_checksum = repeats_exactly && round + 1 < trial_settings(trial)->repeat;
  if (!trial_time_pass(trial, run_graph, pass, sample))
    return false;
  trial->trusts_checksum = repeats_exactly;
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
    .survey = survey,
    .prepare_for_model = prepare_for_model,
    .warm_up = warm_up,
    .take_turn = take_turn,
    .add_figures = add_figures,
};
