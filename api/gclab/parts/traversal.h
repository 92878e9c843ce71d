// One pass over a graph in the heap. A workload's `look_up` gets it, and reads `heap` through it.
#pragma once

#include "gclab/parts/mutator.h"

struct traversal {
  struct heap *heap;
  unsigned order; // the index of its name in traversal_names
  uint64_t seed;  // of a shuffled walk
  size_t entry_count;
  word *starts; // the entries, unless they are the leading roots
  uint64_t (*look_up)(const struct traversal *traversal, word key);
  const word *keys, *training_keys;
  size_t key_count;
  word *lists[2]; // a stack, or two levels of a queue
  word parity;    // the header's bit that a walk flips, as the last walk left it in shared objects
  // Optional. Told of every visit, repeated ones too.
  void (*visitor)(const struct traversal *traversal, word *object);
  void *context;
};

// A look-up calls this for each object that it reads.
ALWAYS_INLINE word *visit(const struct traversal *traversal, word reference) {
  if (GCLAB_UNLIKELY(traversal->visitor))
    traversal->visitor(traversal, as_object(reference));
  return as_object(reference);
}
