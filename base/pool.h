// Memory that lasts until the process ends. A result and all that is derived from it live here, so
// its parts can be shared and copied like plain values, and nobody has to free them.
#pragma once

#include "base/basics.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Zeroed.
__attribute__((returns_nonnull)) void *pool_take(size_t count, size_t item_bytes);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *pool_format(const char *format, ...);
__attribute__((format(printf, 1, 0))) const char *pool_vformat(const char *format,
                                                               va_list arguments);
// A copy of the text. NULL gives NULL.
const char *pool_text(const char *text);
// The same for text from outside, as a JSON file would give it back: see utf8.h.
const char *pool_utf8(const char *bytes);

// For a long loop whose turns keep nothing: frees all that was taken since the mark. No older list
// may have grown meanwhile.
size_t pool_mark(void);
void pool_free_since(size_t mark);

// A text that is built with fprintf. After text_stream_end, `bytes` is its length.
struct text_stream {
  FILE *out;
  char *text;
  size_t bytes;
};

__attribute__((returns_nonnull)) struct text_stream *text_stream_begin(void);
const char *text_stream_end(struct text_stream *stream);

// Returns an array that starts with the `count` items, and has room for one more.
__attribute__((returns_nonnull)) void *pool_grow(void *items, size_t count, size_t *capacity,
                                                 size_t item_bytes);
