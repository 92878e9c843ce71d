// One set-associative cache with true LRU replacement. Its blocks are lines, or pages for the TLB.
#pragma once

#include "harness/measure/model/full_cache.h"

// A set's room is a whole number of groups, so that SIMD code can load it.
enum { WAY_GROUP = 8 };

// Most accesses repeat the newest block of their set, and so hit and change nothing. To spot them
// cheaply the sets are put into classes by the low bits of their number.
enum { MOST_SET_CLASSES = 256 };

struct cache {
  uint32_t *blocks; // for each set, `stride` places, of which `ways` are used: newest first
  uint32_t *newest; // for each class, the access that the pass drop_repeats saw last
  void *memory;     // holds `blocks`
  size_t sets, ways, stride;
  uint64_t reciprocal; // of `sets`, in units of 2^-64
  uint32_t class_mask;
  unsigned block_shift;    // from a line's number to its block's
  struct full_cache *twin; // or NULL; see conflicts.h
};

void cache_create(struct cache *cache, size_t blocks, size_t ways, size_t lines_in_block);
void cache_destroy(struct cache *cache);
void cache_empty(struct cache *cache);
// If the cache holds the block, its way becomes free.
void cache_invalidate(struct cache *cache, uint32_t block);

ALWAYS_INLINE uint32_t cache_block(const struct cache *cache, uint32_t access) {
  return (access & LINE_MASK) >> cache->block_shift;
}

// Set number block % sets, found without a division (Lemire, Kaser and Kurz, 2019).
ALWAYS_INLINE uint32_t *cache_set(const struct cache *cache, uint32_t block) {
  size_t set = (size_t)((unsigned __int128)(cache->reciprocal * block) * cache->sets >> 64);
  return cache->blocks + set * cache->stride;
}

// Makes the block the newest of its set, and tells if it missed.
typedef bool set_user(uint32_t *set, size_t ways, uint32_t block);

// Moves each block down by one way, until it comes to the one that is being used.
ALWAYS_INLINE bool cache_use_way_by_way(uint32_t *set, size_t ways, uint32_t block) {
  uint32_t newer = block;
  for (size_t way = 0; way < ways; way++) {
    uint32_t displaced = set[way];
    set[way] = newer;
    if (displaced == block)
      return false;
    newer = displaced;
  }
  return true;
}
