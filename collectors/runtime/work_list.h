// The stack of pending work that every depth-first walk uses. Its room is reserved for the worst
// case, so a push needs no test. Entries are never zero (see arena_take_work_list).
#pragma once

#include "collectors/runtime/access.h"

struct work_list {
  word *base, *top;
};

ALWAYS_INLINE bool work_list_is_empty(const struct work_list *list) {
  return list->top == list->base;
}

ALWAYS_INLINE size_t work_list_length(const struct work_list *list) {
  return (size_t)(list->top - list->base);
}

ALWAYS_INLINE void work_list_push(struct work_list *list, const word *address) {
  store(list->top++, as_reference(address));
}

// Pushes the value if it is a reference. It does so without a branch, since which fields hold
// references is hard to predict: the value is always stored, and the top moves only for a
// reference. Null is stored as an immediate, because no entry may be zero.
ALWAYS_INLINE void work_list_push_if_reference(struct work_list *list, word value) {
  word entry = value | (value == 0);
  store(list->top, entry);
  list->top += ~entry & 1;
}

ALWAYS_INLINE word *work_list_pop(struct work_list *list) {
  return as_object(load(--list->top));
}
