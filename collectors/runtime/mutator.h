// What only the built-in programs do to a heap. The rest is in api/gclab/parts/mutator.h.
#pragma once

#include "collectors/runtime/colours.h"
#include "collectors/runtime/heap.h"
#include "gclab/parts/mutator.h"

#define object_initialise gclab_object_initialise
#define frees_by_hand gclab_frees_by_hand

// For a field that is known not to hold a reference, and so needs no barrier.
ALWAYS_INLINE word field_read_immediate(const word *object, size_t index) {
  return load(object + 1 + index);
}

ALWAYS_INLINE void mark_hot(struct heap *heap, word *object) {
  if (heap->collector->mark_hot)
    heap->collector->mark_hot(heap, object);
}
