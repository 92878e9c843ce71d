#include "base/basics.h"

#include <stdio.h>
#include <stdlib.h>

void *memory_insist(void *memory) {
  if (!memory) {
    fputs("gclab: the system has no memory left\n", stderr);
    _Exit(EXIT_FAILURE);
  }
  return memory;
}

void *memory_zeroed(size_t count, size_t item_bytes) {
  return memory_insist(calloc(size_max(count, 1), item_bytes));
}

void *memory_resize(void *memory, size_t count, size_t item_bytes) {
  return memory_insist(reallocarray(memory, size_max(count, 1), item_bytes));
}

void *memory_grow(void *memory, size_t *capacity, size_t needed, size_t item_bytes) {
  if (memory && needed <= *capacity)
    return memory;
  *capacity = size_max(size_max(needed, 16), *capacity * 2);
  return memory_resize(memory, *capacity, item_bytes);
}

char *text_vformat(const char *format, va_list arguments) {
  char *text = NULL;
  return memory_insist(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_format(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = text_vformat(format, arguments);
  va_end(arguments);
  return text;
}
