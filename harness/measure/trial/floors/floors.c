#include "harness/measure/trial/floors/floors.h"

#include "base/child.h"
#include "collectors/spaces/semispace.h"
#include "harness/measure/trial/floors/told_copy.h"
#include "harness/measure/trial/passes.h"
#include "harness/result/statistics.h"
#include "workloads/verifier.h"

// The first is the one with which the orders are compared.
static const size_t distances[] = {48, 24, 96};

struct order {
  uint32_t *objects;
  size_t *piece_starts; // as in struct told_copy
};

// A floor is a trial of first-touch whose timed pass runs the floor's own work. So its samples, the
// state of its caches and its preempted turns are handled just as a collector's are.
struct floor {
  struct trial trial;
  struct floors *floors;
  struct copy_method { // for an access floor
    enum tracing tracing;
    size_t distance;
    bool leaves_helpers_asleep;
  } method;
  struct told_copy copy;
};

struct floors {
  struct fixture *fixture;
  struct collector_choice first_touch;
  // These are in shared memory, which floors_survey fills in.
  struct order orders[TRACING_COUNT];
  struct {
    bool is_whole;
    char walk_fingerprint[32];
  } * survey;
  struct floor *access[MAX_THREADS + 1]; // by the number of threads; NULL if no collector has it
  struct floor *walk, *memcpy;
  const char *failure; // why they are all unknown, or NULL
  size_t round;

  // The graph, built in a heap of first-touch. That is a semispace heap, so its objects lie as they
  // do for any copier. The access floor's loop is undone each time, so one build serves all floors.
  struct traversal traversal;
  word **told; // room for the address of each live object
};

static struct order order_create(const struct graph *graph) {
  size_t pieces = graph->live_objects / TOLD_PIECE_OBJECTS + 1;
  return (struct order){memory_shared_with_children((graph->live_objects + 1) * sizeof(uint32_t)),
                        memory_shared_with_children(pieces * sizeof(size_t))};
}

static void order_fill(struct order order, const struct graph *graph, enum tracing tracing) {
  tracing_order(graph, tracing, order.objects);
  for (size_t i = 0, words = 0; i < graph->live_objects; i++) {
    if (i % TOLD_PIECE_OBJECTS == 0)
      order.piece_starts[i / TOLD_PIECE_OBJECTS] = words;
    words += header_words(graph_header(&graph->objects[order.objects[i]]));
  }
}

static struct floor *floor_create(struct floors *floors) {
  struct floor *floor = memory_zeroed(1, sizeof *floor);
  *floor = (struct floor){{floors->fixture, &floors->first_touch}, floors};
  trial_prepare_samples(&floor->trial);
  return floor;
}

static bool give_up(struct floors *floors, const char *reason) {
  floors->failure = reason;
  return false;
}

// Destroy the traversal's heap even if this fails.
static void build(struct floors *floors) {
  const struct graph *graph = &floors->fixture->graph;
  const struct workload_choice *choice = floors->fixture->group->workload;
  struct trial *trial = &floors->walk->trial;
  struct arena *arena = trial_arena(trial);
  struct traversal *traversal = &floors->traversal;
  *traversal = (struct traversal){0};
  if (trial_begin(trial) &&
      traversal_prepare(traversal, graph, choice->workload, &choice->settings, arena))
    traversal->heap = trial_open_heap(trial, &native_engine, arena);
  floors->told = arena_take(arena, graph->live_objects * WORD_BYTES, REGION_INPUT);
  if (!traversal->heap || !floors->told ||
      !graph_build(graph, traversal->heap, floors->fixture->addresses))
    give_up(floors, "the graph does not fit in a semispace heap");
  else
    trial_find_starts(trial, traversal);
}

// Prefetches reach the end of an object of the mean size, or else into the next cache line.
static struct told_copy tell_addresses(struct floors *floors, struct copy_method method) {
  const struct fixture *fixture = floors->fixture;
  const struct order *order = &floors->orders[method.tracing];
  size_t count = fixture->graph.live_objects;
  for (size_t i = 0; i < count; i++)
    floors->told[i] = fixture->addresses[order->objects[i]];
  size_t mean_words = count ? divide_up(fixture->graph.live_bytes / WORD_BYTES, count) : 1;
  return (struct told_copy){floors->told,
                            count,
                            ((struct semispace *)floors->traversal.heap)->spaces[1],
                            order->piece_starts,
                            method.distance,
                            method.leaves_helpers_asleep,
                            .reach = size_min(mean_words - 1, CACHE_LINE_WORDS)};
}

// In a warm run, a collection finds the caches as the traversal before it left them.
static bool run_copy(struct trial *trial, const struct engine *engine, struct meter *meter) {
  struct floor *floor = (struct floor *)trial;
  struct traversal *traversal = &floor->floors->traversal;
  if (!meter->evictor)
    engine->traverse(traversal);
  meter_begin(meter, traversal->heap, PHASE_COLLECT);
  told_copy_run(&floor->copy, traversal->heap->internal->team);
  meter_end(meter);
  return told_copy_undo(&floor->copy) ||
         give_up(floor->floors, "the access floor's loop made a wrong copy");
}

// The time goes into this round's sample too.
static int64_t time_copy(struct floor *floor, struct copy_method method) {
  struct sample *sample = &floor->trial.samples[floor->floors->round];
  floor->copy = tell_addresses(floor->floors, method);
  if (!floor->floors->failure) // or else the heap may be damaged
    trial_time_pass(&floor->trial, run_copy, NO_COUNTERS, sample);
  return sample->values[PHASE_COLLECT][TIME_NS];
}

static void keep_if_quicker(struct floor *floor, struct copy_method method, int64_t *best_ns) {
  int64_t ns = time_copy(floor, method);
  if (ns < *best_ns) {
    *best_ns = ns;
    floor->method = method;
  }
}

// Chooses the order, the distance, and whether to use the helpers. This is done once, since the
// least of several times in every round would be lower than the loop's true time.
static void tune_access(struct floor *floor) {
  size_t spare_turns_for_rounds = floor->trial.spare_turns;
  floor->trial.spare_turns = TRACING_COUNT + COUNT_OF(distances);
  const struct copy_method *best = &floor->method;
  int64_t best_ns = INT64_MAX;
  for (enum tracing tracing = 0; tracing < TRACING_COUNT; tracing++)
    keep_if_quicker(floor, (struct copy_method){tracing, distances[0]}, &best_ns);
  for (size_t i = 1; i < COUNT_OF(distances); i++)
    keep_if_quicker(floor, (struct copy_method){best->tracing, distances[i]}, &best_ns);
  if (floor->floors->traversal.heap->internal->team)
    keep_if_quicker(floor, (struct copy_method){best->tracing, best->distance, true}, &best_ns);
  floor->trial.spare_turns = spare_turns_for_rounds;
}

static void sample_access(struct floor *floor) {
  time_copy(floor, floor->method);
}

// The heap has each floor's threads only while the work for that floor is done.
static void for_each_access_floor(struct floors *floors, void (*work)(struct floor *)) {
  struct heap *heap = floors->traversal.heap;
  for (size_t threads = 1; threads <= MAX_THREADS && !floors->failure; threads++) {
    struct floor *floor = floors->access[threads];
    if (!floor || floor->trial.status != CASE_OK)
      continue;
    if (heap_start_team(heap, threads))
      work(floor);
    else
      (void)TRIAL_STOP(&floor->trial, CASE_FAILED, "its threads could not be started");
    team_destroy(heap->internal->team);
    heap->internal->team = NULL;
  }
}

static bool run_walk(struct trial *trial, const struct engine *engine, struct meter *meter) {
  struct floors *floors = ((struct floor *)trial)->floors;
  meter_begin(meter, floors->traversal.heap, PHASE_TRAVERSE_AFTER);
  struct outcome outcome = engine->traverse(&floors->traversal);
  meter_end(meter);
  return trial_check_outcome(trial, outcome) ||
         give_up(floors, "the traversal of the floors' heap gave a wrong answer");
}

static void lay_out_for_walk(struct floors *floors) {
  traversal_rehearse(&floors->traversal);
  heap_collect(floors->traversal.heap);
  trial_find_starts(&floors->walk->trial, &floors->traversal);
}

static int64_t time_memcpy(struct fixture *fixture) {
  struct arena *arena = fixture_arena(fixture, false);
  size_t bytes = fixture->graph.live_bytes;
  void *from = arena_take(arena, bytes, REGION_FROM_SPACE);
  void *to = arena_take(arena, bytes, REGION_TO_SPACE);
  if (fixture->environment->settings->cache_state == CACHE_COLD)
    evictor_run(&fixture->evictor);
  int64_t start_ns = clock_ns();
  memcpy(to, from, bytes);
  return clock_ns() - start_ns;
}

struct floors *floors_create(struct fixture *fixture) {
  struct floors *floors = memory_zeroed(1, sizeof *floors);
  *floors = (struct floors){fixture, .failure = fixture->environment->floors_failure,
                            .survey = memory_shared_with_children(sizeof *floors->survey)};
  struct error error;
  if (!collector_choose(&floors->first_touch, "first-touch", &error))
    give_up(floors, pool_text(error.message));
  floors->memcpy = floor_create(floors);
  floors->walk = floor_create(floors);
  for (enum tracing tracing = 0; tracing < TRACING_COUNT; tracing++)
    floors->orders[tracing] = order_create(&fixture->graph);
  return floors;
}

void floors_survey(struct floors *floors) {
  const struct graph *graph = &floors->fixture->graph;
  word **addresses = floors->fixture->addresses;
  if (floors->failure)
    return;
  for (enum tracing tracing = 0; tracing < TRACING_COUNT; tracing++)
    order_fill(floors->orders[tracing], graph, tracing);
  build(floors);
  struct error error;
  if (!floors->failure) {
    lay_out_for_walk(floors);
    if (!graph_verify(graph, floors->traversal.heap, addresses, &error))
      give_up(floors, pool_text(error.message));
  }
  if (floors->failure)
    return;
  uint64_t *offsets = offsets_take(floors->traversal.heap, addresses, graph->object_count);
  snprintf(floors->survey->walk_fingerprint, sizeof floors->survey->walk_fingerprint, "%s",
           layout_fingerprint(graph, &(struct placement){offsets}));
  floors->survey->is_whole = true;
  free(offsets);
  heap_destroy(floors->traversal.heap);
}

const char *floors_walk_layout(struct floors *floors) {
  if (!floors->survey->is_whole) // it went wrong elsewhere, and here it will show how
    floors_survey(floors);
  return floors->survey->walk_fingerprint;
}

void floors_warm_up(struct floors *floors, const struct trial *trials, struct phase_of_trial walk) {
  floors->walk->trial.borrowed[PHASE_TRAVERSE_AFTER] = walk;
  if (floors->failure)
    return;
  for (size_t i = 0; i < floors->fixture->group->collectors.count; i++) {
    size_t threads = collector_threads(&trials[i].choice->settings);
    if (trial_goes_on(&trials[i]) && !floors->access[threads])
      floors->access[threads] = floor_create(floors);
  }
  build(floors);
  for_each_access_floor(floors, tune_access);
  heap_destroy(floors->traversal.heap);
}

void floors_measure(struct floors *floors, size_t round) {
  floors->round = round;
  if (floors->failure)
    return;
  floors->memcpy->trial.samples[round].values[PHASE_COLLECT][TIME_NS] =
      time_memcpy(floors->fixture);
  build(floors);
  for_each_access_floor(floors, sample_access);
  struct trial *walk = &floors->walk->trial;
  if (!floors->failure && !walk->borrowed[PHASE_TRAVERSE_AFTER].trial) {
    lay_out_for_walk(floors);
    trial_time_pass(walk, run_walk, NO_COUNTERS, &walk->samples[round]);
  }
  heap_destroy(floors->traversal.heap);
}

static struct statistic floor_time(const struct floors *floors, const struct floor *floor,
                                   enum phase phase) {
  if (floors->failure || floor->trial.status != CASE_OK)
    return statistic_unknown(floors->failure ?: floor->trial.reason.message);
  return trial_statistic(&floor->trial, phase, TIME_NS);
}

void floors_describe(const struct floors *floors, size_t threads, struct result_case *entry) {
  entry->memcpy_ns = floor_time(floors, floors->memcpy, PHASE_COLLECT);
  entry->access_floor_ns = floor_time(floors, floors->access[threads], PHASE_COLLECT);
  entry->walk_floor_ns = floor_time(floors, floors->walk, PHASE_TRAVERSE_AFTER);
}
