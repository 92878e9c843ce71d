// One scenario's view of the collector under test: a heap, and a graph that says what should be in
// it. A scenario has a process to itself, and need not release anything.
#pragma once

#include "collectors/runtime/mutator.h"
#include "workloads/graph.h"
#include "workloads/random.h"

struct subject {
  const struct collector *collector;
  const struct settings *settings;
  struct random random;
  struct arena arena;
  struct heap *heap;
  struct graph graph;
  word **addresses; // as last built or verified
};

// Replaces the heap by an empty one.
bool subject_open(struct subject *subject, size_t limit_bytes, bool stress, struct error *error);
// The same, with about the least memory that the collector can do real work in.
bool subject_open_small(struct subject *subject, bool stress, struct error *error);
// Finishes the graph, and holds the heap against it.
bool subject_verify(struct subject *subject, struct error *error);
// A whole collection, with no sweeping left over.
void subject_collect(struct subject *subject);
size_t subject_used_bytes(const struct subject *subject);

static inline bool subject_has(const struct subject *subject, enum collector_trait trait) {
  return subject->collector->traits & trait;
}

// Each returns false, and says why, if the collector does wrong.
bool check_random_graphs(struct subject *subject, struct error *error);
bool check_odd_graphs(struct subject *subject, struct error *error);
bool check_huge_vector(struct subject *subject, struct error *error);
bool check_long_list(struct subject *subject, struct error *error);
bool check_mutation(struct subject *subject, struct error *error);
bool check_stress(struct subject *subject, struct error *error);
bool check_programs(struct subject *subject, struct error *error);
bool check_full_heap(struct subject *subject, struct error *error);
bool check_false_pointers(struct subject *subject, struct error *error);
