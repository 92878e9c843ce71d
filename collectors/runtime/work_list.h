// Work lists, with what only gclab itself uses of them.
#pragma once

#include "collectors/runtime/access.h"
#include "gclab/parts/work_list.h"

ALWAYS_INLINE size_t work_list_length(const struct work_list *list) {
  return (size_t)(list->top - list->base);
}

// Pushes the value if it is a reference. It does so without a branch, since which fields hold
// references is hard to predict: the value is always stored, and the top moves only for a
// reference. Null is stored as an immediate, because no entry may be zero.
ALWAYS_INLINE void work_list_push_if_reference(struct work_list *list, word value) {
  word entry = value | (value == 0);
  store(list->top, entry);
  list->top += ~entry & 1;
}
