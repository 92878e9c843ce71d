// Boxed numbers, and letting go of what a root holds.
#pragma once

#include "collectors/runtime/mutator.h"

ALWAYS_INLINE void box(struct heap *heap, word *slot, int64_t number) {
  static const struct gclab_type type = {"box"};
  word *object = allocate(heap, slot, gclab_with_type(header_for_fields(1), &type));
  field_write(heap, object, 0, as_immediate(number));
}

ALWAYS_INLINE int64_t number_in(const word *object, size_t index) {
  return as_number(field_read_immediate(object, index));
}

ALWAYS_INLINE word *object_in(struct heap *heap, const word *object, size_t index) {
  return as_object(field_read(heap, object, index));
}

// Empties a root that holds the last reference to an object.
ALWAYS_INLINE void discard(struct heap *heap, word *slot) {
  free_hint(heap, root_object(slot));
  root_write(heap, slot, 0);
}

// The same for a box, and returns its number.
ALWAYS_INLINE int64_t unbox(struct heap *heap, word *slot) {
  int64_t number = number_in(root_object(slot), 0);
  discard(heap, slot);
  return number;
}
