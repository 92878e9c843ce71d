// The stack of pending work that every depth-first walk uses. Its room is reserved for the worst
// case, so a push needs no test. Entries are never zero, since gclab takes the first zero
// word to show how far the list ever grew.
#pragma once

#include "gclab/parts/access.h"

struct work_list {
  word *base, *top;
};

ALWAYS_INLINE bool work_list_is_empty(const struct work_list *list) {
  return list->top == list->base;
}

ALWAYS_INLINE void work_list_push(struct work_list *list, const word *address) {
  store(list->top++, as_reference(address));
}

ALWAYS_INLINE word *work_list_pop(struct work_list *list) {
  return as_object(load(--list->top));
}
