// What the bump window is to a collector that bumps a pointer, a cell cache is to one with size
// classes: free cells of one size, which the program takes without calling the collector. The
// collector fills the cache when it runs dry, and empties it before a collection.
// Invariant: the collector gives a cached cell to nobody else, and a sweep never sees one.
#pragma once

#include "collectors/runtime/access.h"

// Larger objects always come from the collector.
enum { MAX_CACHED_WORDS = 16 };

// A cell is known by the address of its object. Cells on the list are used before those of the run.
struct cell_cache {
  word *free;         // a list, linked through the headers' places
  word *cursor, *end; // a run of cells that lie side by side, and so need no links
  size_t cell_words;
  // What the collector has yet to count: these cells of the list, and the run from here to
  // `cursor`.
  size_t popped_cells;
  const word *counted;
};

ALWAYS_INLINE bool cell_cache_is_empty(const struct cell_cache *cache) {
  return !cache->free && cache->cursor >= cache->end;
}

// The cells that have been taken since they were last counted.
ALWAYS_INLINE size_t cell_cache_taken(const struct cell_cache *cache) {
  size_t run_words = (size_t)(cache->cursor - cache->counted);
  return cache->popped_cells + (run_words ? run_words / cache->cell_words : 0);
}

// The next cell, or NULL.
ALWAYS_INLINE word *cell_cache_take(struct cell_cache *cache) {
  word *object = cache->free;
  if (UNLIKELY(object)) { // where most objects die young, most blocks come back whole
    cache->free = as_object(load(object));
    cache->popped_cells++;
    return object;
  }
  object = cache->cursor;
  if (UNLIKELY(object >= cache->end))
    return NULL;
  cache->cursor = object + cache->cell_words;
  return object;
}
