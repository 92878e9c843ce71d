// What the bump window is to a collector that bumps a pointer, a cell cache is to one with size
// classes: free cells of one size, which the program takes without calling the collector. The
// collector fills the cache when it runs dry, and empties it before a collection.
// Invariant: the collector gives a cached cell to nobody else, and a sweep never sees one.
#pragma once

#include "gclab/parts/access.h"

// Larger objects always come from the collector.
enum { GCLAB_MAX_CACHED_WORDS = 16 };

// A cell is known by the address of its object. Cells on the list are used before those of the run.
struct gclab_cell_cache {
  word *free;         // a list, linked through the headers' places
  word *cursor, *end; // a run of cells that lie side by side, and so need no links
  size_t cell_words;
  // What the collector has yet to count: these cells of the list, and the run from here to
  // `cursor`.
  size_t popped_cells;
  const word *counted;
};

// The next cell, or NULL.
ALWAYS_INLINE word *gclab_cell_cache_take(struct gclab_cell_cache *cache) {
  word *object = cache->free;
  if (GCLAB_UNLIKELY(object)) { // where most objects die young, most blocks come back whole
    cache->free = as_object(load(object));
    cache->popped_cells++;
    return object;
  }
  object = cache->cursor;
  if (GCLAB_UNLIKELY(object >= cache->end))
    return NULL;
  cache->cursor = object + cache->cell_words;
  return object;
}
