#include "harness/check/scenario.h"

#include "workloads/verifier.h"

#define ARENA_BYTES (64 * MIB)
enum { ROOT_CAPACITY = 1024 };

bool subject_open(struct subject *subject, size_t limit_bytes, bool stress, struct error *error) {
  heap_destroy(subject->heap);
  if (!subject->arena.base &&
      !arena_create(&subject->arena, ARENA_BYTES, limit_bytes > 8 * MIB, error))
    return false;
  arena_reset(&subject->arena);
  struct heap_config config = {&subject->arena, limit_bytes, ROOT_CAPACITY, .spare_cpu = -1,
                               .stress = stress};
  subject->heap = heap_create(subject->collector, subject->settings, &config);
  return subject->heap || FAIL(error, "it cannot start in %zu bytes", limit_bytes);
}

bool subject_open_small(struct subject *subject, bool stress, struct error *error) {
  size_t limit_bytes = 64 * KIB;
  while (limit_bytes < 16 * MIB && !subject_open(subject, limit_bytes, stress, error))
    limit_bytes *= 2;
  return subject_open(subject, 3 * limit_bytes, stress, error);
}

bool subject_verify(struct subject *subject, struct error *error) {
  struct verdict verdict;
  graph_finish(&subject->graph);
  subject->addresses =
      memory_resize(subject->addresses, subject->graph.object_count, sizeof(word *));
  return graph_verify(&subject->graph, subject->heap, subject->addresses, &verdict, error);
}

void subject_collect(struct subject *subject) {
  heap_collect(subject->heap);
  heap_finish_sweep(subject->heap);
}

size_t subject_used_bytes(const struct subject *subject) {
  return subject->collector->used_bytes(subject->heap);
}
