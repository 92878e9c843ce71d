// The collector's side of a cell cache, which api/gclab/parts/cell_cache.h describes.
#pragma once

#include "collectors/runtime/access.h"
#include "gclab/parts/cell_cache.h"

#define MAX_CACHED_WORDS GCLAB_MAX_CACHED_WORDS
#define cell_cache gclab_cell_cache

ALWAYS_INLINE bool cell_cache_is_empty(const struct cell_cache *cache) {
  return !cache->free && cache->cursor >= cache->end;
}

// The cells that have been taken since they were last counted.
ALWAYS_INLINE size_t cell_cache_taken(const struct cell_cache *cache) {
  size_t run_words = (size_t)(cache->cursor - cache->counted);
  return cache->popped_cells + (run_words ? run_words / cache->cell_words : 0);
}
