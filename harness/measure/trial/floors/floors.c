#include "harness/measure/trial/floors/floors.h"

#include "base/clock.h"
#include "collectors/spaces/semispace.h"
#include "harness/measure/trial/floors/told_copy.h"
#include "harness/measure/trial/floors/tracing_order.h"
#include "harness/measure/trial/preemption.h"
#include "harness/result/statistics.h"

#include <stdlib.h>

// The first is the one with which the orders are compared.
static const size_t distances[] = {48, 24, 96};

struct order {
  uint32_t *objects;
  size_t *piece_starts; // as in struct told_copy
};

// One floor's samples.
struct series {
  double *ns;
  size_t spare_turns;  // how many preempted ones may still be measured again
  const char *failure; // why the floor is unknown, or NULL
};

struct access_floor {
  struct series series; // without samples if no collector has this many threads
  enum tracing tracing;
  size_t distance;
  bool leaves_helpers_asleep;
};

struct floors {
  struct fixture *fixture;
  struct collector_choice first_touch;
  struct order orders[TRACING_COUNT];
  struct access_floor access[MAX_THREADS + 1]; // by the number of threads
  struct series walk, memcpy;
  size_t round;
};

// The graph, built in a heap of first-touch. That is a semispace heap, so its objects lie as they
// do for any copier. The access floor's loop is undone each time, so one build serves all floors.
struct floor_heap {
  struct floors *floors;
  struct trial trial;
  struct traversal traversal;
  word **told; // room for the address of each live object
};

static struct order order_create(const struct graph *graph, enum tracing tracing) {
  struct order order = {
      tracing_order(graph, tracing),
      memory_zeroed(graph->live_objects / TOLD_PIECE_OBJECTS + 1, sizeof *order.piece_starts)};
  for (size_t i = 0, words = 0; i < graph->live_objects; i++) {
    if (i % TOLD_PIECE_OBJECTS == 0)
      order.piece_starts[i / TOLD_PIECE_OBJECTS] = words;
    words += header_words(graph_header(&graph->objects[order.objects[i]]));
  }
  pages_hide_from_children(order.objects, graph->live_objects * sizeof *order.objects);
  return order;
}

static struct series series_create(const struct fixture *fixture) {
  size_t rounds = fixture->environment->settings->repeat;
  return (struct series){memory_zeroed(rounds, sizeof(double)), preemption_budget(rounds)};
}

static bool is_going(const struct series *series) {
  return series->ns && !series->failure;
}

static void give_up(struct floors *floors, const char *reason) {
  floors->walk.failure = floors->memcpy.failure = reason;
  for (size_t threads = 1; threads <= MAX_THREADS; threads++)
    floors->access[threads].series.failure = reason;
}

// Destroy the traversal's heap even if this fails.
static bool build(struct floor_heap *built, struct floors *floors) {
  struct fixture *fixture = floors->fixture;
  const struct graph *graph = &fixture->graph;
  const struct workload_choice *choice = fixture->group->workload;
  struct arena *arena = fixture_arena(fixture, false);
  *built = (struct floor_heap){floors, {fixture, &floors->first_touch}};
  struct traversal *traversal = &built->traversal;
  if (trial_begin(&built->trial) &&
      traversal_prepare(traversal, graph, choice->workload, &choice->settings, arena))
    traversal->heap = trial_open_heap(&built->trial, &native_engine, arena);
  built->told = arena_take(arena, graph->live_objects * WORD_BYTES, REGION_INPUT);
  if (traversal->heap && built->told && graph_build(graph, traversal->heap, fixture->addresses))
    return true;
  give_up(floors, "the graph does not fit in a semispace heap");
  return false;
}

static struct meter meter_for(const struct fixture *fixture, struct sample *sample) {
  return (struct meter){.sample = sample,
                        .timed = true,
                        .evictor = fixture->evictor.memory ? &fixture->evictor : NULL};
}

static bool is_measured_again(const struct meter *meter, size_t *spare_turns) {
  if (!meter->preempted || *spare_turns == 0)
    return false;
  --*spare_turns;
  return true;
}

// Prefetches reach the end of an object of the mean size, or else into the next cache line.
static struct told_copy tell_addresses(struct floor_heap *built, enum tracing tracing) {
  const struct fixture *fixture = built->floors->fixture;
  const struct order *order = &built->floors->orders[tracing];
  size_t count = fixture->graph.live_objects;
  for (size_t i = 0; i < count; i++)
    built->told[i] = fixture->addresses[order->objects[i]];
  size_t mean_words = count ? divide_up(fixture->graph.live_bytes / WORD_BYTES, count) : 1;
  return (struct told_copy){
      built->told, count, ((struct semispace *)built->traversal.heap)->spaces[1],
      order->piece_starts, .reach = size_min(mean_words - 1, CACHE_LINE_WORDS)};
}

// In a warm run, a collection finds the caches as the traversal before it left them.
static double time_copy(struct floor_heap *built, struct told_copy *copy, size_t *spare_turns) {
  struct heap *heap = built->traversal.heap;
  struct sample sample = {0};
  struct meter meter;
  do {
    if (built->floors->walk.failure) // the heap may be damaged
      return NAN;
    meter = meter_for(built->floors->fixture, &sample);
    if (!meter.evictor)
      traversal_run(&built->traversal);
    meter_begin(&meter, heap, PHASE_COLLECT);
    told_copy_run(copy, heap->internal->team);
    meter_end(&meter);
    if (!told_copy_undo(copy))
      give_up(built->floors, "the access floor's loop made a wrong copy");
  } while (is_measured_again(&meter, spare_turns));
  return (double)sample.values[PHASE_COLLECT][TIME_NS];
}

static struct told_copy tuned_copy(struct floor_heap *built, const struct access_floor *floor) {
  struct told_copy copy = tell_addresses(built, floor->tracing);
  copy.distance = floor->distance;
  copy.leaves_helpers_asleep = floor->leaves_helpers_asleep;
  return copy;
}

// Chooses the order, the distance, and whether to use the helpers. This is done once, since the
// least of several times in every round would be lower than the loop's true time.
static void tune_access(struct floor_heap *built, struct access_floor *floor) {
  size_t spare_turns = TRACING_COUNT + COUNT_OF(distances);
  double best_ns = INFINITY;
  for (size_t i = 0; i < COUNT_OF(distances); i++)
    for (enum tracing tracing = 0; tracing < TRACING_COUNT; tracing++) {
      if (i > 0 && tracing != floor->tracing)
        continue;
      struct told_copy copy = tell_addresses(built, tracing);
      copy.distance = distances[i];
      double ns = time_copy(built, &copy, &spare_turns);
      if (ns < best_ns) {
        best_ns = ns;
        floor->tracing = tracing;
        floor->distance = distances[i];
      }
    }
  if (built->traversal.heap->internal->team) {
    struct told_copy alone = tuned_copy(built, floor);
    alone.leaves_helpers_asleep = true;
    floor->leaves_helpers_asleep = time_copy(built, &alone, &spare_turns) < best_ns;
  }
}

static void sample_access(struct floor_heap *built, struct access_floor *floor) {
  struct told_copy copy = tuned_copy(built, floor);
  floor->series.ns[built->floors->round] = time_copy(built, &copy, &floor->series.spare_turns);
}

// The heap has each floor's threads only while the work for that floor is done.
static void for_each_access_floor(struct floor_heap *built,
                                  void (*work)(struct floor_heap *, struct access_floor *)) {
  struct heap *heap = built->traversal.heap;
  for (size_t threads = 1; threads <= MAX_THREADS; threads++) {
    struct access_floor *floor = &built->floors->access[threads];
    if (!is_going(&floor->series))
      continue;
    if (heap_start_team(heap, threads))
      work(built, floor);
    else
      floor->series.failure = "its threads could not be started";
    team_destroy(heap->internal->team);
    heap->internal->team = NULL;
  }
}

static void sample_walk(struct floor_heap *built) {
  struct series *walk = &built->floors->walk;
  traversal_rehearse(&built->traversal);
  heap_collect(built->traversal.heap);
  struct sample sample = {0};
  struct meter meter;
  do {
    meter = meter_for(built->floors->fixture, &sample);
    meter_begin(&meter, built->traversal.heap, PHASE_TRAVERSE_AFTER);
    struct outcome outcome = traversal_run(&built->traversal);
    meter_end(&meter);
    if (!trial_check_outcome(&built->trial, outcome))
      give_up(built->floors, "the traversal of the floors' heap gave a wrong answer");
  } while (is_measured_again(&meter, &walk->spare_turns));
  walk->ns[built->floors->round] = (double)sample.values[PHASE_TRAVERSE_AFTER][TIME_NS];
}

static double time_memcpy(struct fixture *fixture) {
  struct arena *arena = fixture_arena(fixture, false);
  size_t bytes = fixture->graph.live_bytes;
  void *from = arena_take(arena, bytes, REGION_FROM_SPACE);
  void *to = arena_take(arena, bytes, REGION_TO_SPACE);
  if (fixture->evictor.memory)
    evictor_run(&fixture->evictor);
  int64_t start_ns = clock_ns();
  memcpy(to, from, bytes);
  return (double)(clock_ns() - start_ns);
}

struct floors *floors_create(struct fixture *fixture, const uint32_t *collectors, size_t count) {
  struct floors *floors = memory_zeroed(1, sizeof *floors);
  floors->fixture = fixture;
  floors->memcpy = series_create(fixture);
  floors->walk = series_create(fixture);
  for (size_t i = 0; i < count; i++) {
    size_t threads = collector_threads(&fixture->group->collectors[collectors[i]].settings);
    if (!floors->access[threads].series.ns)
      floors->access[threads].series = series_create(fixture);
  }
  struct error error;
  const char *failure = fixture->environment->floors_failure;
  if (failure || !collector_choose(&floors->first_touch, "first-touch", &error)) {
    give_up(floors, failure ?: pool_text(error.message));
    return floors;
  }
  for (enum tracing tracing = 0; tracing < TRACING_COUNT; tracing++)
    floors->orders[tracing] = order_create(&fixture->graph, tracing);
  struct floor_heap built;
  if (build(&built, floors))
    for_each_access_floor(&built, tune_access);
  heap_destroy(built.traversal.heap);
  return floors;
}

// If first-touch is among the group's collectors, it has made the walk floor's traversal already.
static const struct sample *first_touch_sample(const struct floors *floors,
                                               const struct trial *trials, size_t round) {
  for (const struct trial *trial = trials; trial < trials + floors->fixture->group->collector_count;
       trial++)
    if (trial->choice->collector == floors->first_touch.collector && trial->samples &&
        trial->status == CASE_OK)
      return &trial->samples[round];
  return NULL;
}

void floors_measure(struct floors *floors, const struct trial *trials, size_t round) {
  floors->round = round;
  if (!is_going(&floors->walk))
    return;
  floors->memcpy.ns[round] = time_memcpy(floors->fixture);
  struct floor_heap built;
  if (build(&built, floors))
    for_each_access_floor(&built, sample_access);
  const struct sample *known_walk = first_touch_sample(floors, trials, round);
  if (known_walk)
    floors->walk.ns[round] = (double)known_walk->values[PHASE_TRAVERSE_AFTER][TIME_NS];
  else if (is_going(&floors->walk))
    sample_walk(&built);
  heap_destroy(built.traversal.heap);
}

static struct statistic series_statistic(const struct series *series, size_t rounds) {
  return series->failure ? statistic_unknown(series->failure) : statistic_of(series->ns, rounds);
}

void floors_describe(const struct floors *floors, size_t threads, struct result_case *entry) {
  size_t rounds = floors->fixture->environment->settings->repeat;
  entry->memcpy_ns = series_statistic(&floors->memcpy, rounds);
  entry->access_floor_ns = series_statistic(&floors->access[threads].series, rounds);
  entry->walk_floor_ns = series_statistic(&floors->walk, rounds);
}
