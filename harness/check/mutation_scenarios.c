// Scenarios in which a program changes the heap while collections happen. One program is random,
// and makes each of its changes to the graph too. The others are gclab's own workloads.
#include "harness/check/scenario.h"

enum { ROOTS = 24, MOST_LIVE_BYTES = 12000, BYTES_BETWEEN_CHECKS = 4000 };

struct mutator {
  struct test_heap *tested;
  word **unfreed; // each object's address, for a collector that frees by hand and moves nothing
  size_t capacity;
};

// One object, as the graph and the heap each know it.
struct pick {
  size_t index;
  word *object;
};

static struct pick pick_reachable(struct test_heap *tested) {
  const struct graph *graph = &tested->graph;
  size_t root = random_below(&tested->random, graph->root_count);
  struct pick pick = {graph->roots[root], root_object(tested->heap->roots + root)};
  for (size_t steps = random_below(&tested->random, 12);
       steps > 0 && graph->objects[pick.index].field_count; steps--) {
    size_t i = random_below(&tested->random, graph->objects[pick.index].field_count);
    word field = graph_fields(graph, pick.index)[i];
    if (tested->is_traced) // the other thread's turn may come here
      trace_access(pick.object);
    if (is_reference(field))
      pick = (struct pick){link_target(field), as_object(field_read(tested->heap, pick.object, i))};
  }
  return pick;
}

// Sets a random field of `holder` to `target`, or to an immediate if that has no object.
static void set_field(struct test_heap *tested, struct pick holder, struct pick target) {
  size_t count = tested->graph.objects[holder.index].field_count;
  if (count == 0 ||
      (target.object && target.index >= holder.index && test_heap_has(tested, TRAIT_KEEPS_CYCLES)))
    return;
  size_t i = random_below(&tested->random, count);
  word immediate = random_next(&tested->random) | 1;
  graph_fields(&tested->graph, holder.index)[i] = target.object ? link_to(target.index) : immediate;
  field_write(tested->heap, holder.object, i,
              target.object ? as_reference(target.object) : immediate);
}

// Puts a new object in the root, or in a new root if that is the next one.
static bool allocate_into(struct mutator *mutator, size_t root, bool has_links,
                          struct error *error) {
  struct test_heap *tested = mutator->tested;
  struct graph *graph = &tested->graph;
  struct random *random = &tested->random;
  size_t length = random_below(random, random_below(random, 8) ? 8 : 48);
  size_t index = random_below(random, 6) ? graph_add(graph, length)
                                         : graph_add_raw(graph, length * 7, random_next(random));
  const struct graph_object *plan = &graph->objects[index];
  word *object = heap_allocate(tested->heap, graph_header(plan));
  if (!object)
    return FAIL(error,
                "out of memory in a heap of %zu bytes with about %zu live: garbage is not reused",
                tested->heap->config.limit_bytes, graph->live_bytes);
  object_initialise(object, graph_header(plan));
  for (size_t i = 0; plan->flags & OBJECT_RAW && i * WORD_BYTES < plan->length; i++)
    raw_words(object)[i] = raw_content(plan->first_field, plan->length, i);
  mutator->unfreed = memory_grow(mutator->unfreed, &mutator->capacity, index + 1, sizeof(word *));
  mutator->unfreed[index] = object;
  for (size_t i = 0; has_links && i < 2; i++)
    set_field(tested, (struct pick){index, object}, pick_reachable(tested));
  if (root == graph->root_count) {
    frame_enter(tested->heap, 1);
    graph_add_root(graph, index);
  }
  graph->roots[root] = (uint32_t)index;
  root_write(tested->heap, tested->heap->roots + root, as_reference(object));
  return true;
}

static bool take_step(struct mutator *mutator, struct error *error) {
  struct test_heap *tested = mutator->tested;
  size_t kind = random_below(&tested->random, 8);
  if (kind < 4)
    return allocate_into(mutator, random_below(&tested->random, ROOTS), true, error);
  struct pick pick = pick_reachable(tested);
  if (kind == 4)
    mark_hot(tested->heap, pick.object);
  else
    set_field(tested, pick, kind == 5 ? (struct pick){0} : pick_reachable(tested));
  return true;
}

// Verifies the heap, and frees the dead objects if the collector needs that done by hand. If too
// much is live, it replaces every root.
static bool checkpoint(struct mutator *mutator, struct error *error) {
  struct test_heap *tested = mutator->tested;
  bool right = test_heap_verify(tested, error);
  for (size_t i = 0; right && frees_by_hand(tested->heap) && i < tested->graph.object_count; i++)
    if (mutator->unfreed[i] && !tested->addresses[i]) {
      free_hint(tested->heap, mutator->unfreed[i]);
      mutator->unfreed[i] = NULL;
    }
  for (size_t root = 0; right && root < ROOTS && tested->graph.live_bytes > MOST_LIVE_BYTES; root++)
    right = allocate_into(mutator, root, false, error);
  return right;
}

static bool mutate(struct test_heap *tested, size_t total_bytes, size_t bytes_between_checks,
                   struct error *error) {
  static struct mutator mutator;
  mutator.tested = tested;
  bool right = true;
  for (size_t root = 0; right && root < ROOTS; root++)
    right = allocate_into(&mutator, root, root > 0, error);
  while (right && tested->graph.bytes < total_bytes) {
    for (size_t end = tested->graph.bytes + bytes_between_checks;
         right && tested->graph.bytes < end;)
      right = take_step(&mutator, error);
    right = right && checkpoint(&mutator, error);
  }
  return right || FAIL_IN(error, "after %zu allocations and %zu collections",
                          tested->graph.object_count, tested->heap->internal->collections);
}

// Allocating several times the limit is possible only if garbage is reclaimed and used again.
bool check_mutation(struct test_heap *tested, struct error *error) {
  if (!test_heap_open_small(tested, false, error))
    return false;
  size_t limit_bytes = tested->heap->config.limit_bytes;
  return mutate(tested,
                test_heap_has(tested, TRAIT_KEEPS_GARBAGE) ? limit_bytes / 2 : 3 * limit_bytes,
                size_max(BYTES_BETWEEN_CHECKS, limit_bytes / 64), error);
}

bool check_stress(struct test_heap *tested, struct error *error) {
  return test_heap_open_small(tested, true, error) &&
         mutate(tested, test_heap_has(tested, TRAIT_FORKS) ? 4000 : 24000, 1, error);
}

static bool run_program(struct test_heap *tested, const struct workload *program,
                        const struct workload_input *input, struct outcome *outcome,
                        struct error *error) {
  jmp_buf out_of_memory;
  if (!test_heap_open(tested, 2 * MIB, true, error))
    return false;
  tested->heap->internal->out_of_memory = &out_of_memory;
  if (setjmp(out_of_memory) != 0)
    return FAIL(error, "out of memory");
  *outcome = engine_workload(test_heap_engine(tested), program)->run(tested->heap, input);
  return !outcome->wrong || FAIL(error, "the answer is wrong");
}

// Runs each program at a tiny size with a collection at every allocation. Its checksum must be the
// one that it gives with no collector.
bool check_programs(struct test_heap *tested, struct error *error) {
  enum { SMALL_NUMBER = 3 };
  struct settings control_settings;
  struct test_heap control = {collector_parse("none", &control_settings, error), &control_settings};
  for (const struct workload *const *program = built_in_workloads; *program; program++) {
    struct settings settings;
    if (!(*program)->run || !settings_parse(&settings, &(*program)->about, "", error))
      continue;
    for (size_t i = 0; i < component_option_count(settings.component); i++)
      if (settings.component->options[i].type == OPTION_INTEGER)
        settings.values[i] = settings.component->options[i].minimum + SMALL_NUMBER;
    struct workload_input input = {&settings, test_heap_has(tested, TRAIT_FORKS) ? 256 : 4096,
                                   random_next(&tested->random)};
    struct outcome expected;
    struct outcome outcome;
    if (!run_program(&control, *program, &input, &expected, error) ||
        !run_program(tested, *program, &input, &outcome, error))
      return FAIL_IN(error, "%s", (*program)->about.name);
    if (outcome.checksum != expected.checksum)
      return FAIL(error, "%s: the checksum differs from the control's", (*program)->about.name);
  }
  heap_destroy(control.heap);
  arena_destroy(&control.arena);
  return true;
}
