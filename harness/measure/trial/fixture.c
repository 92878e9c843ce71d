#include "harness/measure/trial/fixture.h"

#include "base/units.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/side_process.h"

#include <stdlib.h>

enum { DEFAULT_HEAP_FACTOR = 3, LARGEST_MINIMUM_FACTOR = 16 };

// Room for every collector: two semispaces, or size classes at their worst, with an extra word on
// each object. Costs and footprints follow what is used of it, not the limit.
static double graph_limit(double bytes, double objects) {
  return 2.5 * (bytes + objects * WORD_BYTES) + 8.0 * MIB;
}

// For --min-heap, the limit at which the search gives up.
static double program_limit(struct heap_setting heap, double live_bytes) {
  double factor = heap.rule == HEAP_MINIMUM ? LARGEST_MINIMUM_FACTOR : DEFAULT_HEAP_FACTOR;
  if (heap.rule == HEAP_BYTES || heap.rule == HEAP_FACTOR)
    return heap.rule == HEAP_BYTES ? heap.amount : heap.amount * live_bytes;
  return factor * live_bytes > MIB ? factor * live_bytes : MIB;
}

static size_t count_with_trait(const struct group *group, unsigned trait) {
  size_t count = 0;
  for (size_t i = 0; i < group->collector_count; i++)
    count += (group->collectors[i].collector->traits & trait) != 0;
  return count;
}

size_t group_most_threads(const struct group *group) {
  size_t most = 1;
  for (size_t i = 0; i < group->collector_count; i++)
    most = size_max(most, collector_all_threads(group->collectors[i].collector,
                                                &group->collectors[i].settings));
  return most;
}

size_t group_most_cores(const struct group *group) {
  return size_max(group_most_threads(group), count_with_trait(group, TRAIT_FORKS) > 0 ? 2 : 1);
}

static double memory_estimate(const struct group *group) {
  enum { BYTES_IN_AN_OBJECT = 24, PLAN_BYTES_FOR_AN_OBJECT = 64 };
  const struct workload_choice *choice = group->workload;
  size_t sides = side_processes_needed(group);
  double fixtures = 1 + (double)sides;
  double heaps = 1 + (count_with_trait(group, TRAIT_FORKS) > 0) +
                 (double)(sides ? sides : size_min(count_with_trait(group, TRAIT_OPAQUE), 2));
  double bytes = (double)group->size;
  if (choice->workload->run) // the census takes up to three times the live data
    return heaps * program_limit(group->heap, bytes) +
           fixtures * (3 * bytes + (double)evictor_bytes());
  double objects = 0;
  if (IS_PRESENT(choice->source)) {
    bytes = (double)choice->graph.bytes * setting_real(&choice->settings, "copies");
    objects = (double)choice->graph.object_count * setting_real(&choice->settings, "copies");
  } else {
    bytes /= 1 - setting_real(&choice->settings, "garbage");
    objects = bytes / BYTES_IN_AN_OBJECT;
  }
  return heaps * graph_limit(bytes, objects) +
         fixtures * (bytes + objects * PLAN_BYTES_FOR_AN_OBJECT + (double)evictor_bytes());
}

bool group_fits_in_memory(const struct group *group, struct error *error) {
  const char *what_limits = NULL;
  double available = (double)machine_memory_bytes(&what_limits);
  double needed = memory_estimate(group);
  if (needed <= available &&
      (group->workload->workload->run || group->size / WORD_BYTES < MAX_GRAPH_OBJECTS))
    return true;
  const char *title = group_title(group);
  if (needed > available)
    error_set(error,
              "%s needs an estimated %s of memory, but there is only %s (%s); choose a smaller "
              "size or heap",
              title, format_bytes(needed).text, format_bytes(available).text, what_limits);
  else
    error_set(error, "%s: a graph's live data is limited to 32 GiB", title);
  return false;
}

static bool prepare_graph(struct fixture *fixture, struct error *error) {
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

// Hiding these means that a fork copies page tables for little but the heap that is being
// collected.
static void advise_on_harness_memory(const struct fixture *fixture,
                                     void (*advise)(const void *start, size_t bytes)) {
  const struct graph *graph = &fixture->graph;
  advise(fixture->shared_arena.base, fixture->shared_arena.total_bytes);
  advise(fixture->evictor.memory, fixture->evictor.bytes);
  advise(graph->objects, graph->object_count * sizeof *graph->objects);
  advise(graph->fields, graph->field_count * WORD_BYTES);
  advise(graph->order, graph->order ? graph->object_count * sizeof *graph->order : 0);
  advise(fixture->addresses, graph->object_count * sizeof(word *));
}

bool fixture_create(struct fixture *fixture, const struct run_environment *environment,
                    const struct group *group, struct error *error) {
  *fixture = (struct fixture){.environment = environment, .group = group};
  const struct run_settings *settings = environment->settings;
  bool is_program = group->workload->workload->run;
  if (!(is_program ? program_take_census(fixture, error) : prepare_graph(fixture, error)))
    return false;
  if (is_program)
    fixture->demand.limit_bytes =
        (size_t)program_limit(group->heap, (double)fixture->demand.live_bytes);
  const struct graph *graph = &fixture->graph;
  size_t input_words = 2 * graph->object_count + fixture->root_slots + 2 * graph->key_count;
  size_t bytes = fixture->demand.limit_bytes + input_words * WORD_BYTES;
  bool forks = count_with_trait(group, TRAIT_FORKS) > 0;
  if (!arena_create(&fixture->shared_arena, bytes, group_most_threads(group), settings->huge_pages,
                    error) ||
      (forks && !arena_create(&fixture->fork_arena, bytes, 1, settings->huge_pages, error)))
    return false;
  if (settings->cache_state == CACHE_COLD)
    fixture->evictor = evictor_create();
  fixture->evictor.settling_ns = evictor_settling_ns(graph->live_bytes);
  fixture->evictor.cpus = environment->cpus;
  fixture->evictor.cpus.count = size_min(environment->cpus.count, group_most_threads(group));
  if (forks && group->heap.rule != HEAP_MINIMUM) // whose search runs in children
    advise_on_harness_memory(fixture, pages_hide_from_children);
  return true;
}

void fixture_destroy(struct fixture *fixture) {
  advise_on_harness_memory(fixture, pages_show_to_children);
  arena_destroy(&fixture->shared_arena);
  arena_destroy(&fixture->fork_arena);
  evictor_destroy(&fixture->evictor);
  graph_destroy(&fixture->graph);
  free(fixture->addresses);
}

struct arena *fixture_arena(struct fixture *fixture, bool forks) {
  struct arena *arena = forks ? &fixture->fork_arena : &fixture->shared_arena;
  arena_reset(arena);
  return arena;
}
