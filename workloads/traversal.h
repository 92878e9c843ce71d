// The program's side of a graph workload: reading the heap in some order.
#pragma once

#include "collectors/runtime/mutator.h"
#include "workloads/contents.h"
#include "workloads/workload.h"

struct traversal {
  struct heap *heap;
  enum traversal_order order;
  uint64_t seed; // of a shuffled walk
  size_t entry_count;
  uint64_t (*look_up)(const struct traversal *traversal, word key);
  const word *keys, *training_keys;
  size_t key_count;
  word *lists[2]; // a stack, or two levels of a queue
  word parity;    // HEADER_PARITY as the last walk left it in every shared object
  // Optional. Told of every visit, repeated ones too.
  void (*visitor)(const struct traversal *traversal, word *object);
  void *context;
};

// Takes its lists and a copy of the keys from the arena; false if there is no room. The caller sets
// `heap` once there is one.
bool traversal_prepare(struct traversal *traversal, const struct graph *graph,
                       const struct workload *workload, const struct settings *settings,
                       struct arena *arena);

// The operations are the look-ups, or the objects visited.
struct outcome traversal_run(struct traversal *traversal);
// The part of traversal_run that visits every object, from walks.c.
struct outcome traversal_walk(const struct traversal *traversal);

// Runs on the training keys, and marks hot whatever it visits twice.
void traversal_profile(struct traversal *traversal);

// Runs the traversal, and tells the collector's foresee_visit of each visit.
void traversal_rehearse(struct traversal *traversal);

// A look-up calls this for each object that it reads.
ALWAYS_INLINE word *visit(const struct traversal *traversal, word reference) {
  if (UNLIKELY(traversal->visitor))
    traversal->visitor(traversal, as_object(reference));
  return as_object(reference);
}
