// A conflict miss is one that a fully associative cache of the same size would not have had (Hill,
// 1987). To find them, each level has such a cache as its shadow, which gets the same accesses.
#pragma once

#include "harness/measure/model/batch.h"

struct shadow_cache *shadow_cache_create(size_t lines, const struct numbering *numbering);
void shadow_cache_destroy(struct shadow_cache *shadow);
void shadow_cache_empty(struct shadow_cache *shadow);

// Gives the shadow a level's accesses, and returns how many of the level's misses hit in it.
size_t shadow_cache_count_conflicts(struct shadow_cache *shadow,
                                    const struct access_batch *accesses,
                                    const struct access_batch *misses);
