// How a program gets room for an object. The usual cases are inlined, and never call the collector.
#pragma once

#include "gclab/parts/heap.h"

// An object from the window, or NULL. Its extra words come first.
ALWAYS_INLINE word *gclab_heap_bump(struct heap *heap, size_t words, const word *limit) {
  uintptr_t start = (uintptr_t)heap->cursor;
  uintptr_t end = start + (words + heap->extra_words) * WORD_BYTES;
  if (GCLAB_UNLIKELY(end > (uintptr_t)limit))
    return NULL;
  heap->cursor = (word *)end;
  return (word *)end - words;
}

// An object from a cell cache, with its extra word zeroed, or NULL.
ALWAYS_INLINE word *gclab_heap_take_cell(struct heap *heap, word header) {
  size_t words = header_words(header);
  struct gclab_cell_cache *cache =
      words <= GCLAB_MAX_CACHED_WORDS ? heap->caches[header_is_raw(header)][words] : NULL;
  word *object = cache ? gclab_cell_cache_take(cache) : NULL;
  if (object && GCLAB_UNLIKELY(heap->extra_words))
    store(object - 1, 0);
  return object;
}

// Room for an object without a call to the collector, or NULL. `limit` is that of the bump window.
ALWAYS_INLINE word *gclab_heap_allocate_inline(struct heap *heap, word header, const word *limit) {
  word *object = gclab_heap_bump(heap, header_words(header), limit);
  return GCLAB_LIKELY(object) ? object : gclab_heap_take_cell(heap, header);
}

// Room for an object, after collecting if need be. If the heap is full, it ends the program's run.
__attribute__((returns_nonnull)) word *gclab_heap_allocate_or_escape(struct heap *heap,
                                                                     word header);
