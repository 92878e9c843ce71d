// A conflict miss is one that a fully associative cache of the same size would not have had (Hill,
// 1987). Those are the misses whose reuse distance is less than the number of lines in their level.
//
// The distances do not serve every level. They take in the accesses of all threads, which is wrong
// for a private level once there is a second thread, and they do not tell short distances apart,
// which a very small level needs. Such a level gets a twin: a fully associative cache that runs
// beside it. Another thread's store takes a line from the twin too, so the miss that follows is no
// conflict miss.
#pragma once

#include "harness/measure/model/cache.h"
#include "harness/measure/model/geometry.h"
#include "harness/measure/model/reuse.h"

// Creates a level, with a twin if it is too small for the distances.
void level_create(struct cache *cache, const struct cache_geometry *geometry, size_t level);
// Gives the level a twin if it has none. That starts with the lines that `history` saw last, or
// empty if that is NULL.
void level_add_twin(struct cache *cache, struct reuse *history);

// How many of the level's misses, which are a selection of `accesses`, are conflict misses.
// `distances` has the reuse distance of each access.
size_t conflicts_count(struct cache *level, const struct access_batch *accesses,
                       const uint32_t *distances, const struct selection *misses);
