// A fully associative cache with true LRU replacement. Unlike reuse distances, it can give up a
// line, and its memory does not grow with the heap. So each thread can afford some of its own.
#pragma once

#include "harness/measure/model/batch.h"

struct full_cache *full_cache_create(size_t lines);
void full_cache_destroy(struct full_cache *cache);
void full_cache_empty(struct full_cache *cache);

// Makes the line the newest, and tells if it missed.
bool full_cache_use(struct full_cache *cache, uint32_t line);
// If the cache holds the line, its place becomes free.
void full_cache_invalidate(struct full_cache *cache, uint32_t line);
