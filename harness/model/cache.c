#include "harness/model/cache.h"

#include <stdlib.h>

enum { HOST_LINE_BYTES = 64 };

void cache_create(struct cache *cache, size_t blocks, size_t ways, size_t lines_in_block) {
  size_t sets = blocks / ways, stride = round_up(ways, WAY_GROUP);
  *cache = (struct cache){
      .memory = memory_zeroed(sets * stride * sizeof(uint32_t) + HOST_LINE_BYTES, 1),
      .newest = memory_zeroed(sets, sizeof(uint32_t)),
      .sets = sets,
      .ways = ways,
      .stride = stride,
      .block_shift = (unsigned)__builtin_ctzll(lines_in_block),
      .reciprocal = UINT64_MAX / sets + 1,
      .keep_misses = cache_keep_misses_portable,
  };
  cache->blocks = (uint32_t *)round_up((uintptr_t)cache->memory, HOST_LINE_BYTES);
#ifdef __x86_64__
  if (ways <= AVX2_MOST_WAYS && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2"))
    cache->keep_misses = cache_keep_misses_avx2;
#endif
  cache_empty(cache);
}

void cache_destroy(struct cache *cache) {
  free(cache->memory);
  free(cache->newest);
}

void cache_empty(struct cache *cache) {
  memset(cache->blocks, (uint8_t)NO_LINE, cache->sets * cache->stride * sizeof(uint32_t));
  memset(cache->newest, (uint8_t)NO_LINE, cache->sets * sizeof(uint32_t));
}

void cache_skip_repeats(struct cache *shared, const struct batch *accesses, struct batch *rest) {
  const struct cache cache = *shared;
  size_t kept = 0;
  for (size_t i = 0, count = accesses->count; i < count; i++) {
    uint32_t line = accesses->lines[i], block = line >> cache.block_shift;
    uint32_t *newest = &cache.newest[cache_set_index(&cache, block)];
    rest->lines[kept] = line;
    rest->covers[kept] = accesses->covers[i];
    kept += *newest != block; // a branch here could not be predicted
    *newest = block;
  }
  rest->count = kept;
}

// Moves each block down by one way, until it comes to the one that is being used.
ALWAYS_INLINE bool use(uint32_t *set, size_t ways, uint32_t block) {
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

void cache_keep_misses_portable(struct cache *cache, struct batch *batch) {
  cache_keep_misses_with(cache, batch, use);
}
