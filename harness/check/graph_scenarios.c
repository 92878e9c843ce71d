// Scenarios that build a graph and collect it several times.
#include "harness/check/scenario.h"

static bool check_placement(const struct test_heap *tested, word *const *before,
                            struct error *error) {
  const struct graph *graph = &tested->graph;
  const word *last = NULL;
  for (size_t i = 0; i < graph->object_count; i++) {
    const word *address = tested->addresses[i];
    if (address && address != before[i] && !test_heap_has(tested, TRAIT_MOVES))
      return FAIL(error, "object %zu moved, but the collector does not say that it moves", i);
    if (address && address < last && test_heap_has(tested, TRAIT_KEEPS_ORDER))
      return FAIL(error, "object %zu is out of allocation order", i);
    last = address ? address : last;
  }
  return true;
}

// With the roots gone, nothing may be left.
static bool check_emptied(struct test_heap *tested, bool has_cycles, struct error *error) {
  frame_leave(tested->heap, tested->heap->roots);
  for (size_t i = 0; i < tested->graph.object_count; i++)
    if (tested->addresses[i])
      free_hint(tested->heap, tested->addresses[i]);
  test_heap_collect(tested);
  if (test_heap_has(tested, TRAIT_KEEPS_GARBAGE) ||
      (has_cycles && test_heap_has(tested, TRAIT_KEEPS_CYCLES)))
    return true;
  // An outside collector may keep some free cells in its threads' caches, and count them as used.
  size_t excused_bytes =
      test_heap_has(tested, TRAIT_OPAQUE) && tested->collector->collect ? 256 * KIB : 0;
  return test_heap_used_bytes(tested) <= excused_bytes ||
         FAIL(error, "%zu bytes stay in use with no root left", test_heap_used_bytes(tested));
}

static bool collect_graph(struct test_heap *tested, size_t limit_bytes, size_t collections,
                          bool has_cycles, struct error *error) {
  struct graph *graph = &tested->graph;
  graph_finish(graph);
  word **built = memory_zeroed(graph->object_count, sizeof *built);
  struct object_list garbage;
  struct object_list hot;
  bool right = test_heap_open(tested, limit_bytes, false, error) &&
               ((graph_build(graph, tested->heap, built) &&
                 graph_list_garbage(graph, tested->heap, built, &garbage) &&
                 graph_list_hot(graph, tested->heap, built, &hot)) ||
                FAIL(error, "%zu bytes do not fit in a heap of %zu", graph->bytes, limit_bytes));
  if (right) {
    graph_mark_hot(tested->heap, &hot);
    graph_collect(tested->heap, &garbage);
  }
  for (size_t done = 1; right; done++) {
    right = (test_heap_verify(tested, error) && check_placement(tested, built, error)) ||
            FAIL_IN(error, "after collection %zu", done);
    if (!right || done == collections)
      break;
    test_heap_collect(tested);
  }
  right = right && check_emptied(tested, has_cycles, error);
  free(built);
  graph_destroy(graph);
  return right;
}

static size_t draw_length(struct random *random) {
  size_t kind = random_below(random, 200);
  return random_below(random, kind == 0 ? 3000 : kind < 10 ? 80 : 6);
}

// Without cycles, links lead only to earlier objects.
static void make_random_graph(struct graph *graph, size_t count, bool has_cycles,
                              struct random *random) {
  double link_share = 0.2 + 0.7 * random_real(random);
  for (size_t object = 0; object < count; object++) {
    size_t length = draw_length(random);
    if (random_below(random, 6) == 0)
      graph_add_raw(graph, length * 5, random_next(random));
    else
      graph_add(graph, length);
    graph->objects[object].flags |= random_below(random, 4) == 0 ? OBJECT_HOT : 0;
    size_t targets = has_cycles ? count : object;
    for (size_t i = 0; i < graph->objects[object].field_count; i++) {
      size_t reach = random_below(random, 2) ? targets : size_min(object + has_cycles, 8);
      size_t target = reach == targets ? random_below(random, targets)
                                       : object + has_cycles - 1 - random_below(random, reach);
      bool links = targets > 0 && random_real(random) < link_share;
      graph_fields(graph, object)[i] =
          links ? link_to(target) : random_below(random, 2) * (random_next(random) | 1);
    }
  }
  for (size_t roots = 1 + random_below(random, 200); roots > 0; roots--)
    graph_add_root(graph, random_below(random, count));
}

bool check_random_graphs(struct test_heap *tested, struct error *error) {
  static const size_t counts[] = {1, 5, 40, 300, 1500, 2500};
  for (size_t i = 0; i < COUNT_OF(counts); i++) {
    make_random_graph(&tested->graph, counts[i], i % 2, &tested->random);
    if (!collect_graph(tested, 3 * MIB, 3, i % 2, error))
      return FAIL_IN(error, "the graph of %zu objects", counts[i]);
  }
  return true;
}

bool check_odd_graphs(struct test_heap *tested, struct error *error) {
  enum { RUNGS = 300, WIDTH = 5 };
  struct graph *graph = &tested->graph;
  if (!collect_graph(tested, 3 * MIB, 2, false, error))
    return FAIL_IN(error, "no objects");
  graph_add(graph, 3);
  if (!collect_graph(tested, 3 * MIB, 2, false, error))
    return FAIL_IN(error, "no roots");
  for (size_t i = 0; i < 12; i++) {
    size_t object = i % 4 == 3 ? graph_add_raw(graph, 0, 0) : graph_add(graph, i % 4);
    for (size_t field = 0; field < graph->objects[object].field_count; field++)
      graph_fields(graph, object)[field] = link_to(object);
    for (size_t roots = i / 4; roots > 0; roots--)
      graph_add_root(graph, object);
  }
  if (!collect_graph(tested, 3 * MIB, 3, true, error))
    return FAIL_IN(error, "empty objects, self-references and repeated roots");
  for (size_t rung = 0; rung < RUNGS; rung++)
    for (size_t object = graph_add(graph, WIDTH), i = 0; i < WIDTH && rung > 0; i++)
      graph_fields(graph, object)[i] = link_to(object - 1);
  graph_add_root(graph, RUNGS - 1);
  return collect_graph(tested, 3 * MIB, 2, false, error) ||
         FAIL_IN(error, "a ladder with every rung shared");
}

bool check_huge_vector(struct test_heap *tested, struct error *error) {
  enum { FIELDS = 1000000, TARGETS = 1000 };
  struct graph *graph = &tested->graph;
  graph_add_raw(graph, 100000, 1);
  while (graph->object_count < TARGETS)
    graph_add(graph, 1);
  graph_add_root(graph, graph_add(graph, FIELDS));
  for (size_t i = 0; i < FIELDS; i++)
    graph_fields(graph, TARGETS)[i] = i % 3 ? as_immediate((int64_t)i) : link_to(i % TARGETS);
  return collect_graph(tested, 24 * MIB, 1, false, error);
}

// `count`, or a hundredth of it for a collector that would take too long over so many objects.
static size_t affordable_objects(const struct test_heap *tested, size_t count, size_t limit_bytes) {
  size_t bytes = count * 2 * WORD_BYTES;
  struct demand demand = {count, bytes, count, bytes, limit_bytes};
  bool too_slow =
      tested->collector->declines && tested->collector->declines(tested->settings, &demand);
  return too_slow ? count / 100 : count;
}

// Far deeper than a recursive collector could go on a default stack.
bool check_long_list(struct test_heap *tested, struct error *error) {
  enum { CELLS = 300000 };
  struct graph *graph = &tested->graph;
  size_t cells = affordable_objects(tested, CELLS, 16 * MIB);
  for (size_t i = 0; i < cells; i++) {
    graph_add(graph, 1);
    graph_fields(graph, i)[0] = i > 0 ? link_to(i - 1) : 0;
  }
  graph_add_root(graph, graph->object_count - 1);
  return collect_graph(tested, 16 * MIB, 1, false, error);
}

// Lists whose cells refer, in the same order, to the same objects, of which a few are large. The
// thread that is behind finds the objects claimed, which is quicker, so it catches up and the two
// then reach each object together. Each list ends in a cycle.
static void make_lists_with_common_items(struct graph *graph, size_t items) {
  enum { LISTS = 4, ITEMS_IN_A_CELL = 8, LARGE_EVERY = 100, LARGE_FIELDS = 100 };
  for (size_t item = 0; item < items; item++)
    graph_add(graph, item % LARGE_EVERY ? item % 4 : LARGE_FIELDS);
  for (size_t list = 0; list < LISTS; list++) {
    size_t head = graph->object_count;
    for (size_t item = 0; item < items; item += ITEMS_IN_A_CELL) {
      size_t cell = graph_add(graph, ITEMS_IN_A_CELL + 1);
      for (size_t i = 0; i < ITEMS_IN_A_CELL; i++)
        graph_fields(graph, cell)[i] = link_to((item + i) % items);
      graph_fields(graph, cell)[ITEMS_IN_A_CELL] =
          link_to(item + ITEMS_IN_A_CELL < items ? cell + 1 : head);
    }
    graph_add_root(graph, head);
  }
}

// These graphs are large enough that the helpers wake before the leader has finished.
bool check_races(struct test_heap *tested, struct error *error) {
  enum { OBJECTS = 50000, COLLECTIONS = 4 };
  size_t count = affordable_objects(tested, OBJECTS, 24 * MIB);
  make_lists_with_common_items(&tested->graph, count);
  if (!collect_graph(tested, 24 * MIB, COLLECTIONS, true, error))
    return FAIL_IN(error, "lists with the same items");
  make_random_graph(&tested->graph, count / 2, true, &tested->random);
  return collect_graph(tested, 24 * MIB, COLLECTIONS, true, error) ||
         FAIL_IN(error, "a random graph");
}
