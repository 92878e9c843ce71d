// Texts that lie end to end, each with its NUL. A reader keeps its many short names in one.
#pragma once

#include <string.h>

#include "base/basics.h"

// After the last NUL, this many more bytes may be used.
enum { TEXT_SLACK = 8 };

struct text_list {
  char *text; // to free
  size_t bytes, capacity;
};

// Returns where the copy starts.
static inline size_t text_list_add(struct text_list *list, const char *text, size_t length) {
  size_t start = list->bytes, needed = start + length + 1 + TEXT_SLACK;
  if (UNLIKELY(needed > list->capacity))
    list->text = memory_grow(list->text, &list->capacity, needed, 1);
  *(char *)mempcpy(list->text + start, text, length) = '\0';
  list->bytes += length + 1;
  return start;
}
