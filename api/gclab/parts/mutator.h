// What a program does to a heap. Any allocation may move every object, so a program keeps its
// references in root slots and reads them again afterwards. An object that no root or field refers
// to may be freed at once, so a new object goes straight into a root slot.
#pragma once

#include "gclab/parts/allocation.h"
#include "gclab/parts/type.h"

// Only a collector that has `heal` needs the load barrier. Workloads are compiled once more for it,
// so that the other collectors do not pay even for a test.
#if defined(GCLAB_BARRIER) || defined(GCLAB_TRACED)
enum { GCLAB_HAS_BARRIER = 1 };
#else
enum { GCLAB_HAS_BARRIER = 0 };
#endif

// Pushes `count` null root slots. A first run finds out how many the program needs.
ALWAYS_INLINE word *frame_enter(struct heap *heap, size_t count) {
  word *frame = heap->roots_top;
  heap->roots_top += count;
  clear_words(frame, count);
  return frame;
}

// Pops `frame` and every frame above it.
ALWAYS_INLINE void frame_leave(struct heap *heap, word *frame) {
  if (GCLAB_UNLIKELY(heap->root_changed))
    for (const word *slot = frame; slot < heap->roots_top; slot++)
      heap->root_changed(heap, load(slot), 0);
  heap->roots_top = frame;
}

ALWAYS_INLINE word *root_object(const word *slot) {
  return as_object(load(slot));
}

ALWAYS_INLINE void root_write(struct heap *heap, word *slot, word value) {
  if (GCLAB_UNLIKELY(heap->root_changed))
    heap->root_changed(heap, load(slot), value);
  store(slot, value);
}

// The bits of a field that may hold a colour; see collectors/runtime/colours.h.
#define GCLAB_COLOUR_BITS ((word)6)

// Calls the collector's `heal`.
word *gclab_heap_heal(struct heap *heap, word *slot, word value);

// Returns the field without its colour. The slow path is for a reference of a bad colour.
ALWAYS_INLINE word gclab_load_barrier(struct heap *heap, const word *slot) {
  word value = gclab_load_shared(slot);
  if (!is_reference(value))
    return value;
  word address = value ^ heap->good_colour;
  if (GCLAB_LIKELY(!(address & GCLAB_COLOUR_BITS)))
    return address;
  return as_reference(gclab_heap_heal(heap, (word *)slot, value));
}

ALWAYS_INLINE word field_read(struct heap *heap, const word *object, size_t index) {
  ASSERT(GCLAB_HAS_BARRIER || !heap->collector->heal);
  return GCLAB_HAS_BARRIER ? gclab_load_barrier(heap, object + 1 + index)
                           : load(object + 1 + index);
}

ALWAYS_INLINE void field_write(struct heap *heap, word *object, size_t index, word value) {
  word *slot = object + 1 + index;
  if (GCLAB_UNLIKELY((uintptr_t)object - heap->unwatched_start >= heap->unwatched_bytes))
    heap->collector->write_field(heap, slot, value);
  else if (GCLAB_HAS_BARRIER)
    gclab_store_shared(slot, is_reference(value) ? value | heap->good_colour : value);
  else
    store(slot, value);
}

// The words of a raw object, for `load` and `store`.
ALWAYS_INLINE word *raw_words(word *object) {
  return object + 1;
}

// Writes the header and makes the fields null. Raw bytes are left as they are.
ALWAYS_INLINE word *gclab_object_initialise(word *object, word header) {
  store(object, gclab_with_type(header, NULL));
  clear_words(object + 1, header_fields(header));
  return object;
}

// Allocates an object and puts it in the root `slot`. Escapes if the heap is full.
ALWAYS_INLINE word *allocate(struct heap *heap, word *slot, word header) {
  word *object = gclab_heap_allocate_inline(heap, header, heap->fast_limit);
  if (GCLAB_UNLIKELY(!object))
    object = gclab_heap_allocate_or_escape(heap, header);
  root_write(heap, slot, as_reference(gclab_object_initialise(object, header)));
  return object;
}

// Whether free hints are acted on. If not, a program need not walk a dead structure to give them.
ALWAYS_INLINE bool gclab_frees_by_hand(const struct heap *heap) {
  return heap->collector->free_object;
}

// Calls the collector's `free_object`.
void gclab_heap_free(struct heap *heap, word *object);

// Says that the program will not use the object again.
ALWAYS_INLINE void free_hint(struct heap *heap, word *object) {
  if (gclab_frees_by_hand(heap))
    gclab_heap_free(heap, object);
}
