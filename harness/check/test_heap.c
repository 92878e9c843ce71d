#include "harness/check/scenario.h"

#include "harness/measure/trial/breadcrumb.h"
#include "workloads/verifier.h"

#define ARENA_BYTES (64 * MIB)
enum { ROOT_CAPACITY = 1024 };

static void note_activity(struct heap_observer *observer, enum activity from, enum activity to) {
  (void)observer, (void)from;
  breadcrumb_leave(to == ACTIVITY_MUTATING ? (unsigned)CRUMB_NONE : PHASE_COLLECT);
}

bool test_heap_open(struct test_heap *tested, size_t limit_bytes, bool stress,
                    struct error *error) {
  heap_destroy(tested->heap);
  if (!tested->arena.base &&
      !arena_create(&tested->arena, ARENA_BYTES,
                    collector_all_threads(tested->collector, tested->settings),
                    limit_bytes > 8 * MIB, error))
    return false;
  arena_reset(&tested->arena);
  struct error fault = {""};
  struct heap_config config = {
      &tested->arena,  limit_bytes,      ROOT_CAPACITY + tested->extra_roots,
      .spare_cpu = -1, .stress = stress, .fault = &fault};
  const struct engine *engine = test_heap_engine(tested);
  tested->heap =
      engine->create_heap(engine_collector(engine, tested->collector), tested->settings, &config);
  static struct heap_observer observer = {note_activity};
  if (tested->heap)
    tested->heap->internal->observer = &observer;
  if (fault.message[0])
    return FAIL(error, "%s", fault.message);
  return tested->heap || FAIL(error, "it cannot start in %zu bytes", limit_bytes);
}

bool test_heap_open_small(struct test_heap *tested, bool stress, struct error *error) {
  size_t limit_bytes = 64 * KIB;
  while (limit_bytes < 16 * MIB && !test_heap_open(tested, limit_bytes, stress, error))
    limit_bytes *= 2;
  return test_heap_open(tested, 3 * limit_bytes, stress, error);
}

bool test_heap_verify(struct test_heap *tested, struct error *error) {
  struct graph *graph = &tested->graph;
  tested->addresses = memory_resize(tested->addresses, graph->object_count, sizeof(word *));
  bool right = graph_verify(graph, tested->heap, tested->addresses, error);
  graph->live_bytes = 0;
  for (size_t i = 0; i < graph->object_count; i++)
    graph->live_bytes += tested->addresses[i] ? graph_object_bytes(&graph->objects[i]) : 0;
  return right;
}

word *test_allocate(struct heap *heap, word *slot, word header) {
  word *object = heap_allocate(heap, header);
  if (object)
    root_write(heap, slot, as_reference(object_initialise(object, header)));
  return object;
}

void test_heap_collect(struct test_heap *tested) {
  heap_collect(tested->heap);
  heap_finish_sweep(tested->heap);
}

size_t test_heap_used_bytes(const struct test_heap *tested) {
  return tested->collector->used_bytes(tested->heap);
}
