// One set-associative cache with true LRU replacement. Its blocks are lines, or pages for the TLB.
#pragma once

#include "harness/model/batch.h"

// A set's room is a whole number of groups, so that SIMD code can load it.
enum { WAY_GROUP = 8 };

struct cache {
  uint32_t *blocks; // for each set, `stride` places, of which `ways` are used: newest first
  uint32_t *newest; // for each set, the block that cache_skip_repeats saw last
  void *memory;     // holds `blocks`
  size_t sets, ways, stride;
  unsigned block_shift; // from a line's number to its block's
  uint64_t reciprocal;  // of `sets`, in units of 2^-64
  // Makes each access in turn, and leaves in the batch those that missed.
  void (*keep_misses)(struct cache *cache, struct batch *batch);
};

void cache_create(struct cache *cache, size_t blocks, size_t ways, size_t lines_in_block);
void cache_destroy(struct cache *cache);
void cache_empty(struct cache *cache);

// Most accesses are to the newest block of their set, and so hit and change nothing. This copies
// the others to `rest`. Use it for all of a cache's accesses or for none.
void cache_skip_repeats(struct cache *cache, const struct batch *accesses, struct batch *rest);

// cache_create chooses between these. They give the same results.
void cache_keep_misses_portable(struct cache *cache, struct batch *batch);
void cache_keep_misses_avx2(struct cache *cache, struct batch *batch);
enum { AVX2_MOST_WAYS = 4 * WAY_GROUP };

// block % sets, without a division (Lemire, Kaser and Kurz, 2019).
ALWAYS_INLINE size_t cache_set_index(const struct cache *cache, uint32_t block) {
  return (size_t)((unsigned __int128)(cache->reciprocal * block) * cache->sets >> 64);
}

ALWAYS_INLINE uint32_t *cache_set(const struct cache *cache, uint32_t block) {
  return cache->blocks + cache_set_index(cache, block) * cache->stride;
}

// The loop of keep_misses, around `use`, which makes the block the newest and tells if it missed.
ALWAYS_INLINE void cache_keep_misses_with(const struct cache *shared, struct batch *batch,
                                          bool use(uint32_t *set, size_t ways, uint32_t block)) {
  const struct cache cache = *shared; // a local copy stays in registers
  size_t kept = 0;
  for (size_t i = 0, count = batch->count; i < count; i++) {
    __builtin_prefetch(cache_set(&cache, batch->lines[i + BATCH_PADDING] >> cache.block_shift));
    uint32_t block = batch->lines[i] >> cache.block_shift;
    batch->lines[kept] = batch->lines[i];
    batch->covers[kept] = batch->covers[i];
    kept += use(cache_set(&cache, block), cache.ways, block);
  }
  batch->count = kept;
}
