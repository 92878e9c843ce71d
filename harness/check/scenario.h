// A scenario is one test that every collector must pass. It works on a heap of the collector
// under test, and a graph that says what should be in that heap. A scenario has a process to
// itself, and need not release anything.
#pragma once

// The scenarios are not timed, so one build with the load barrier serves every collector.
#define GCLAB_BARRIER

#include "harness/measure/trial/engine.h"

struct test_heap {
  const struct collector *collector;
  const struct settings *settings;
  struct random random;
  bool is_traced;     // so that its threads take turns
  size_t extra_roots; // beyond the thousand or so that every heap has room for
  struct arena arena;
  struct heap *heap;
  struct graph graph;
  word **addresses; // as last built or verified
};

static inline const struct engine *test_heap_engine(const struct test_heap *tested) {
  return tested->is_traced ? &traced_engine : timed_engine(tested->collector);
}

// Replaces the heap by an empty one.
bool test_heap_open(struct test_heap *tested, size_t limit_bytes, bool stress, struct error *error);
// The same, with about the least memory that the collector can do real work in.
bool test_heap_open_small(struct test_heap *tested, bool stress, struct error *error);
// Checks the heap against the graph, and brings the graph's live_bytes up to date.
bool test_heap_verify(struct test_heap *tested, struct error *error);
// As `allocate`, but returns NULL if the heap is full.
word *test_allocate(struct heap *heap, word *slot, word header);
// A whole collection, with no sweeping left over.
void test_heap_collect(struct test_heap *tested);
size_t test_heap_used_bytes(const struct test_heap *tested);

static inline bool test_heap_has(const struct test_heap *tested, enum collector_trait trait) {
  return tested->collector->traits & trait;
}

// Each returns false, and says why, if the collector does wrong.
bool check_random_graphs(struct test_heap *tested, struct error *error);
bool check_odd_graphs(struct test_heap *tested, struct error *error);
bool check_huge_vector(struct test_heap *tested, struct error *error);
bool check_long_list(struct test_heap *tested, struct error *error);
bool check_races(struct test_heap *tested, struct error *error);
bool check_remembered_fields(struct test_heap *tested, struct error *error);
bool check_mutation(struct test_heap *tested, struct error *error);
bool check_stress(struct test_heap *tested, struct error *error);
bool check_programs(struct test_heap *tested, struct error *error);
bool check_full_heap(struct test_heap *tested, struct error *error);
bool check_false_pointers(struct test_heap *tested, struct error *error);
bool check_interleavings(struct test_heap *tested, struct error *error);
