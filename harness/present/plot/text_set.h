// A list of texts used as a set, which keeps the order in which they were first added.
#pragma once

#include "base/values.h"

// Adds the text unless it is there already. Returns its index.
static inline size_t text_set_add(struct texts *set, const char *text) {
  for (size_t i = 0; i < set->count; i++)
    if (texts_are_equal(set->items[i], text))
      return i;
  LIST_ADD(set, text);
  return set->count - 1;
}
