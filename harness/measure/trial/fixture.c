#include "harness/measure/trial/trial.h"

#include "base/units.h"
#include "harness/measure/machine/machine.h"

#include <inttypes.h>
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

static double memory_estimate(const struct group *group) {
  enum { BYTES_IN_AN_OBJECT = 24, PLAN_BYTES_FOR_AN_OBJECT = 64 };
  const struct workload_choice *choice = group->workload;
  double heaps = 1 + (count_with_trait(group, TRAIT_FORKS) > 0) +
                 (double)size_min(count_with_trait(group, TRAIT_OPAQUE), 2);
  double bytes = (double)group->size;
  if (choice->workload->run) // the census takes up to twice the live data
    return heaps * program_limit(group->heap, bytes) + 2 * bytes + (double)evictor_bytes();
  double objects = 0;
  if (choice->source) {
    bytes = (double)choice->graph.bytes * setting_real(&choice->settings, "copies");
    objects = (double)choice->graph.object_count * setting_real(&choice->settings, "copies");
  } else {
    bytes /= 1 - setting_real(&choice->settings, "garbage");
    objects = bytes / BYTES_IN_AN_OBJECT;
  }
  return heaps * graph_limit(bytes, objects) + bytes + objects * PLAN_BYTES_FOR_AN_OBJECT +
         (double)evictor_bytes();
}

bool group_fits_in_memory(const struct group *group, struct error *error) {
  const char *what_limits = NULL;
  double available = (double)machine_memory_bytes(&what_limits);
  double needed = memory_estimate(group);
  if (needed <= available &&
      (group->workload->workload->run || group->size / WORD_BYTES < MAX_GRAPH_OBJECTS))
    return true;
  char *title = group_title(group);
  if (needed > available)
    error_set(error,
              "%s needs an estimated %s of memory, but there is only %s (%s); choose a smaller "
              "size or heap",
              title, format_bytes(needed).text, format_bytes(available).text, what_limits);
  else
    error_set(error, "%s: a graph's live data is limited to 32 GiB", title);
  free(title);
  return false;
}

static bool prepare_graph(struct stage *stage, struct error *error) {
  struct graph *graph = &stage->graph;
  if (!workload_choice_take_graph(stage->group->workload, stage->group->size,
                                  stage->environment->settings->seed, graph, error))
    return false;
  stage->addresses = memory_zeroed(graph->object_count, sizeof(word *));
  stage->demand = (struct demand){
      .allocated_objects = graph->object_count,
      .allocated_bytes = graph->bytes,
      .live_objects = graph->live_objects,
      .live_bytes = graph->live_bytes,
      .limit_bytes = (size_t)graph_limit((double)graph->bytes, (double)graph->object_count)};
  return true;
}

// A fork then copies page tables for little but the heap that is being collected.
static void hide_harness_from_children(const struct stage *stage) {
  const struct graph *graph = &stage->graph;
  pages_hide_from_children(stage->shared_arena.base, stage->shared_arena.total_bytes);
  pages_hide_from_children(stage->evictor.memory, stage->evictor.bytes);
  pages_hide_from_children(graph->objects, graph->object_count * sizeof *graph->objects);
  pages_hide_from_children(graph->fields, graph->field_count * WORD_BYTES);
  pages_hide_from_children(graph->order,
                           graph->order ? graph->object_count * sizeof *graph->order : 0);
  pages_hide_from_children(stage->addresses, graph->object_count * sizeof(word *));
}

bool stage_create(struct stage *stage, const struct run_environment *environment,
                  const struct group *group, struct error *error) {
  *stage = (struct stage){.environment = environment, .group = group};
  const struct run_settings *settings = environment->settings;
  bool is_program = group->workload->workload->run;
  if (!(is_program ? program_take_census(stage, error) : prepare_graph(stage, error)))
    return false;
  if (is_program)
    stage->demand.limit_bytes =
        (size_t)program_limit(group->heap, (double)stage->demand.live_bytes);
  const struct graph *graph = &stage->graph;
  size_t input_words = 2 * graph->object_count + graph->root_count + 2 * graph->key_count;
  size_t bytes = stage->demand.limit_bytes + input_words * WORD_BYTES;
  bool forks = count_with_trait(group, TRAIT_FORKS) > 0;
  if (!arena_create(&stage->shared_arena, bytes, settings->huge_pages, error) ||
      (forks && !arena_create(&stage->fork_arena, bytes, settings->huge_pages, error)))
    return false;
  if (settings->cache_state == CACHE_COLD)
    stage->evictor = evictor_create();
  if (forks && group->heap.rule != HEAP_MINIMUM) // whose search runs in children
    hide_harness_from_children(stage);
  return true;
}

void stage_destroy(struct stage *stage) {
  arena_destroy(&stage->shared_arena);
  arena_destroy(&stage->fork_arena);
  evictor_destroy(&stage->evictor);
  graph_destroy(&stage->graph);
  free(stage->addresses);
}

bool trial_begin(const struct stage *stage, struct trial *trial) {
  const struct collector_choice *choice = trial->choice;
  struct demand demand = stage->demand;
  trial->limit_bytes = demand.limit_bytes =
      trial->limit_bytes ? trial->limit_bytes : demand.limit_bytes;
  const char *objection =
      choice->collector->declines ? choice->collector->declines(&choice->settings, &demand) : NULL;
  trial->status = CASE_OK;
  return !objection || TRIAL_STOP(trial, CASE_SKIPPED, "%s", objection);
}

struct arena *stage_arena(struct stage *stage, const struct trial *trial) {
  bool forks = trial && trial_forks(trial);
  struct arena *arena = forks ? &stage->fork_arena : &stage->shared_arena;
  arena_reset(arena);
  return arena;
}

struct heap *stage_open_heap(struct stage *stage, struct trial *trial, const struct engine *engine,
                             struct arena *arena, size_t root_capacity) {
  struct heap_config config = {.arena = arena,
                               .limit_bytes = trial->limit_bytes - trial->work_list_allowance,
                               .root_capacity = root_capacity,
                               .huge_pages = stage->environment->settings->huge_pages,
                               .spare_cpu = stage->environment->spare_cpu};
  const struct collector_choice *choice = trial->choice;
  struct heap *heap =
      engine->create_heap(engine_collector(engine, choice->collector), &choice->settings, &config);
  if (!heap)
    (void)TRIAL_STOP(trial, CASE_OUT_OF_MEMORY,
                     "the collector's own tables do not fit in a heap of %zu bytes",
                     trial->limit_bytes);
  return heap;
}

bool stage_check_outcome(struct stage *stage, struct trial *trial, struct outcome outcome) {
  if (!stage->knows_outcome)
    stage->expected = outcome;
  stage->knows_outcome = true;
  if (outcome.wrong)
    return TRIAL_STOP(trial, CASE_FAILED, "the program found its own answer to be wrong");
  if (outcome.checksum != stage->expected.checksum ||
      outcome.operations != stage->expected.operations)
    return TRIAL_STOP(trial, CASE_FAILED, "the checksum is %016" PRIx64 ", not %016" PRIx64,
                      outcome.checksum, stage->expected.checksum);
  return true;
}
