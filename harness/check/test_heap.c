#include "harness/check/scenario.h"

#include "workloads/verifier.h"

#define ARENA_BYTES (64 * MIB)
enum { ROOT_CAPACITY = 1024 };

bool fixture_open(struct fixture *fixture, size_t limit_bytes, bool stress, struct error *error) {
  heap_destroy(fixture->heap);
  if (!fixture->arena.base &&
      !arena_create(&fixture->arena, ARENA_BYTES, limit_bytes > 8 * MIB, error))
    return false;
  arena_reset(&fixture->arena);
  struct heap_config config = {&fixture->arena, limit_bytes, ROOT_CAPACITY + fixture->extra_roots,
                               .spare_cpu = -1, .stress = stress};
  fixture->heap = heap_create(fixture->collector, fixture->settings, &config);
  return fixture->heap || FAIL(error, "it cannot start in %zu bytes", limit_bytes);
}

bool fixture_open_small(struct fixture *fixture, bool stress, struct error *error) {
  size_t limit_bytes = 64 * KIB;
  while (limit_bytes < 16 * MIB && !fixture_open(fixture, limit_bytes, stress, error))
    limit_bytes *= 2;
  return fixture_open(fixture, 3 * limit_bytes, stress, error);
}

bool fixture_verify(struct fixture *fixture, struct error *error) {
  struct verification verification;
  graph_finish(&fixture->graph);
  fixture->addresses =
      memory_resize(fixture->addresses, fixture->graph.object_count, sizeof(word *));
  return graph_verify(&fixture->graph, fixture->heap, fixture->addresses, &verification, error);
}

void fixture_collect(struct fixture *fixture) {
  heap_collect(fixture->heap);
  heap_finish_sweep(fixture->heap);
}

size_t fixture_used_bytes(const struct fixture *fixture) {
  return fixture->collector->used_bytes(fixture->heap);
}
