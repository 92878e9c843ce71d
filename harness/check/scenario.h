// A scenario is one test that every collector must pass. Its fixture is a heap of the collector
// under test, and a graph that says what should be in that heap. A scenario has a process to
// itself, and need not release anything.
#pragma once

#include "collectors/runtime/mutator.h"
#include "workloads/graph.h"
#include "workloads/random.h"

struct fixture {
  const struct collector *collector;
  const struct settings *settings;
  struct random random;
  size_t extra_roots; // beyond the thousand or so that every heap has room for
  struct arena arena;
  struct heap *heap;
  struct graph graph;
  word **addresses; // as last built or verified
};

// Replaces the heap by an empty one.
bool fixture_open(struct fixture *fixture, size_t limit_bytes, bool stress, struct error *error);
// The same, with about the least memory that the collector can do real work in.
bool fixture_open_small(struct fixture *fixture, bool stress, struct error *error);
// Finishes the graph, and checks the heap against it.
bool fixture_verify(struct fixture *fixture, struct error *error);
// A whole collection, with no sweeping left over.
void fixture_collect(struct fixture *fixture);
size_t fixture_used_bytes(const struct fixture *fixture);

static inline bool fixture_has(const struct fixture *fixture, enum collector_trait trait) {
  return fixture->collector->traits & trait;
}

// Each returns false, and says why, if the collector does wrong.
bool check_random_graphs(struct fixture *fixture, struct error *error);
bool check_odd_graphs(struct fixture *fixture, struct error *error);
bool check_huge_vector(struct fixture *fixture, struct error *error);
bool check_long_list(struct fixture *fixture, struct error *error);
bool check_mutation(struct fixture *fixture, struct error *error);
bool check_stress(struct fixture *fixture, struct error *error);
bool check_programs(struct fixture *fixture, struct error *error);
bool check_full_heap(struct fixture *fixture, struct error *error);
bool check_false_pointers(struct fixture *fixture, struct error *error);
