#include "harness/measure/trial/fixture.h"

#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/rounds.h"

static size_t count_with_trait(const struct group *group, unsigned trait) {
  return LIST_WHERE(choice, group->collectors, choice.collector->traits & trait).count;
}

size_t group_most_threads(const struct group *group) {
  size_t most = 1;
  FOR_EACH (choice, group->collectors)
    most = size_max(most, collector_all_threads(choice.collector, &choice.settings));
  return most;
}

size_t group_most_cores(const struct group *group) {
  return size_max(group_most_threads(group), count_with_trait(group, TRAIT_FORKS) > 0 ? 2 : 1);
}

bool group_fits_in_memory(const struct group *group, struct error *error) {
  struct memory_need need = group_kind(group)->estimate_memory(group);
  size_t sides = side_processes_needed(group);
  size_t heaps = 1 + size_min(count_with_trait(group, TRAIT_FORKS), 1) +
                 (sides ?: size_min(count_with_trait(group, TRAIT_OPAQUE), 2));
  double needed = (double)heaps * need.heap_bytes +
                  (double)(1 + sides) * (need.workload_bytes + (double)evictor_bytes());
  const char *what_limits = NULL;
  double available = (double)machine_memory_bytes(&what_limits);
  if (needed > available)
    return FAIL(error,
                "%s needs an estimated %s of memory, but there is only %s (%s); choose a smaller "
                "size or heap",
                group_title(group), format_bytes(needed), format_bytes(available), what_limits);
  return !need.objection || FAIL(error, "%s: %s", group_title(group), need.objection);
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
  if (!group_kind(group)->prepare(fixture, error))
    return false;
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
