// What a program does to a heap. Any allocation may move every object, so a program keeps its
// references in root slots and reads them again afterwards. An object that no root or field refers
// to may be freed at once, so a new object goes straight into a root slot.
#pragma once

#include "collectors/runtime/heap.h"

// Pushes `count` null root slots. The program must stay within the heap's root capacity.
ALWAYS_INLINE word *frame_enter(struct heap *heap, size_t count) {
  word *frame = heap->roots_top;
  heap->roots_top += count;
  clear_words(frame, count);
  return frame;
}

// Pops `frame` and every frame above it.
ALWAYS_INLINE void frame_leave(struct heap *heap, word *frame) {
  if (UNLIKELY(heap->root_changed))
    for (const word *slot = frame; slot < heap->roots_top; slot++)
      heap->root_changed(heap, load(slot), 0);
  heap->roots_top = frame;
}

ALWAYS_INLINE word *root_object(const word *slot) {
  return as_object(load(slot));
}

ALWAYS_INLINE void root_write(struct heap *heap, word *slot, word value) {
  if (UNLIKELY(heap->root_changed))
    heap->root_changed(heap, load(slot), value);
  store(slot, value);
}

ALWAYS_INLINE word field_read(const word *object, size_t index) {
  return load(object + 1 + index);
}

ALWAYS_INLINE void field_write(struct heap *heap, word *object, size_t index, word value) {
  if (LIKELY((uintptr_t)object - heap->unwatched_start < heap->unwatched_bytes))
    store(object + 1 + index, value);
  else
    heap->collector->write_field(heap, object + 1 + index, value);
}

// The words of a raw object, for `load` and `store`.
ALWAYS_INLINE word *raw_words(word *object) {
  return object + 1;
}

// Writes the header and makes the fields null. Raw bytes are left as they are.
ALWAYS_INLINE word *object_initialise(word *object, word header) {
  store(object, header);
  clear_words(object + 1, header_fields(header));
  return object;
}

// Allocates an object and puts it in the root `slot`. Escapes if the heap is full.
ALWAYS_INLINE word *allocate(struct heap *heap, word *slot, word header) {
  word *object = heap_allocate_inline(heap, header, heap->fast_limit);
  if (UNLIKELY(!object))
    object = heap_allocate_or_escape(heap, header);
  root_write(heap, slot, as_reference(object_initialise(object, header)));
  return object;
}

ALWAYS_INLINE void mark_hot(struct heap *heap, word *object) {
  if (heap->collector->mark_hot)
    heap->collector->mark_hot(heap, object);
}

// Whether free hints are acted on. If not, a program need not walk a dead structure to give them.
ALWAYS_INLINE bool frees_by_hand(const struct heap *heap) {
  return heap->collector->free_object;
}

// Says that the program will not use the object again.
ALWAYS_INLINE void free_hint(struct heap *heap, word *object) {
  if (frees_by_hand(heap))
    heap_free(heap, object);
}
