#include "harness/measure/trial/fixture.h"

#include "harness/measure/load/load.h"
#include "harness/measure/machine/last_level.h"
#include "harness/measure/machine/machine.h"
#include "harness/measure/trial/rounds.h"
#include "harness/result/statistics.h"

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

// The workload is shared, but each process has tables of about its size. The model has a cell for
// each word of the heap.
size_t group_trials_in_memory(const struct group *group) {
  struct memory_need need = group_kind(group)->estimate_memory(group);
  double spare_bytes = (double)machine_memory_bytes(NULL) - need.workload_bytes;
  return (size_t)fmax(1, spare_bytes / (2 * need.heap_bytes + need.workload_bytes));
}

static struct range range_of_places(struct field_places places) {
  return (struct range){(char *)places.items, places.count * sizeof *places.items};
}

static struct ranges graph_description(const struct graph *graph, const struct ageing *ageing) {
  struct ranges ranges = {0};
  LIST_ADD(&ranges, range_of_places(ageing->paths));
  for (size_t i = 0; i < ageing->step_count; i++)
    LIST_ADD(&ranges, range_of_places(ageing->steps[i].writes));
  LIST_ADD(&ranges,
           (struct range){(char *)graph->objects, graph->object_count * sizeof *graph->objects});
  LIST_ADD(&ranges, (struct range){(char *)graph->fields, graph->field_count * WORD_BYTES});
  if (graph->types)
    LIST_ADD(&ranges, (struct range){(char *)graph->types, graph->type_count * sizeof(void *)});
  if (graph->order)
    LIST_ADD(&ranges,
             (struct range){(char *)graph->order, graph->object_count * sizeof *graph->order});
  return ranges;
}

// Hiding these means that a fork copies page tables for little but the heap that is being
// collected.
static void hide_harness_memory(const struct fixture *fixture) {
  pages_hide_from_children(fixture->shared_arena.base, fixture->shared_arena.total_bytes);
  pages_hide_from_children(fixture->evictor.memory, fixture->evictor.bytes);
  FOR_EACH (range, fixture->description)
    pages_hide_from_children(range.start, range.bytes);
  pages_hide_from_children(fixture->addresses, fixture->graph.object_count * sizeof(word *));
}

bool fixture_create(struct fixture *fixture, const struct run_environment *environment,
                    const struct group *group, struct error *error) {
  *fixture = (struct fixture){.environment = environment, .group = group};
  return group_kind(group)->prepare(fixture, error);
}

bool fixture_take_memory(struct fixture *fixture, struct error *error) {
  const struct group *group = fixture->group;
  const struct run_settings *settings = fixture->environment->settings;
  const struct graph *graph = &fixture->graph;
  fixture->addresses = memory_zeroed(graph->object_count, sizeof(word *));
  size_t input_words =
      2 * graph->object_count + fixture->root_slots + 2 * graph->key_count + graph->starts.count;
  size_t bytes = fixture->demand.limit_bytes + input_words * WORD_BYTES;
  bool forks = count_with_trait(group, TRAIT_FORKS) > 0;
  if (!arena_create(&fixture->shared_arena, bytes, group_most_threads(group), settings->huge_pages,
                    error) ||
      (forks && !arena_create(&fixture->fork_arena, bytes, 1, settings->huge_pages, error)))
    return false;
  return true;
}

bool fixture_prepare_timing(struct fixture *fixture, struct error *error) {
  const struct run_environment *environment = fixture->environment;
  struct range older_memory = malloc_holes_fill();
  if (!machine_pin(environment->cpu, error) || !fixture_take_memory(fixture, error))
    return false;
  fixture->evictor = evictor_create();
  fixture->evictor.settling_ns = evictor_settling_ns(fixture->graph.live_bytes);
  fixture->evictor.cpus = environment->cpus;
  fixture->evictor.cpus.count =
      size_min(environment->cpus.count, group_most_threads(fixture->group));
  fixture->description = graph_description(&fixture->graph, &fixture->ageing);
  FOR_EACH (range, fixture->description)
    evictor_spare(&fixture->evictor, range);
  // `malloc` may find a new hole in that memory, and a user's code may have a table there.
  if (count_with_trait(fixture->group, TRAIT_OPAQUE) == 0 && !loaded_file_at(0))
    evictor_spare(&fixture->evictor, older_memory);
  if (fixture->fork_arena.base)
    hide_harness_memory(fixture);
  return true;
}

// It tries only sizes that matter to these heaps, so its cost is in proportion to theirs.
void fixture_probe_last_level(struct fixture *fixture) {
  struct last_level_record *record = &fixture->last_level;
  size_t bytes = size_min(fixture->demand.limit_bytes, 4 * fixture->demand.live_bytes);

  char *memory =
      bytes < 2 * MIB ? NULL : arena_take(fixture_arena(fixture, false), bytes, REGION_HEAP);
  if (!memory)
    return;
  if (record->probed_bytes == 0)
    record->miss_ns = last_level_miss_ns(&fixture->evictor, memory, bytes);
  record->probed_bytes = bytes;
  struct last_level_share share = last_level_probe(memory, bytes, record->miss_ns);
  LIST_ADD(&record->streamed_bytes, (double)share.streamed_bytes);
  LIST_ADD(&record->chased_bytes, (double)share.chased_bytes);
}

struct last_level_figures fixture_last_level(const struct fixture *fixture) {
  const struct last_level_record *record = &fixture->last_level;
  if (record->probed_bytes == 0)
    return (struct last_level_figures){ABSENT};
  return (struct last_level_figures){
      PRESENT, statistic_of(record->streamed_bytes.items, record->streamed_bytes.count),
      statistic_of(record->chased_bytes.items, record->chased_bytes.count),
      known_count(record->probed_bytes)};
}

void fixture_destroy(struct fixture *fixture) {
  arena_destroy(&fixture->shared_arena);
  arena_destroy(&fixture->fork_arena);
  graph_destroy(&fixture->graph);
  ageing_destroy(&fixture->ageing);
  free(fixture->paths_to_starts.items);
  free(fixture->addresses);
}

struct arena *fixture_arena(struct fixture *fixture, bool forks) {
  struct arena *arena = forks ? &fixture->fork_arena : &fixture->shared_arena;
  arena_reset(arena);
  return arena;
}
