#include "harness/measure/model/cache.h"

void cache_create(struct cache *cache, size_t blocks, size_t ways, size_t lines_in_block) {
  size_t sets = blocks / ways, stride = round_up(ways, WAY_GROUP);
  size_t classes = size_min(sets & -sets, MOST_SET_CLASSES); // must divide the number of sets
  *cache = (struct cache){
      .memory = memory_zeroed(sets * stride * sizeof(uint32_t) + HOST_LINE_BYTES, 1),
      .newest = memory_zeroed(MOST_SET_CLASSES, sizeof(uint32_t)),
      .sets = sets,
      .ways = ways,
      .stride = stride,
      .reciprocal = UINT64_MAX / sets + 1,
      .class_mask = (uint32_t)classes - 1,
      .block_shift = (unsigned)__builtin_ctzll(lines_in_block),
  };
  cache->blocks = (uint32_t *)round_up((uintptr_t)cache->memory, HOST_LINE_BYTES);
  cache_empty(cache);
}

void cache_destroy(struct cache *cache) {
  free(cache->memory);
  free(cache->newest);
  if (cache->twin)
    full_cache_destroy(cache->twin);
}

void cache_empty(struct cache *cache) {
  memset(cache->blocks, (uint8_t)NO_ACCESS, cache->sets * cache->stride * sizeof(uint32_t));
  memset(cache->newest, (uint8_t)NO_ACCESS, MOST_SET_CLASSES * sizeof(uint32_t));
  if (cache->twin)
    full_cache_empty(cache->twin);
}

void cache_invalidate(struct cache *cache, uint32_t block) {
  if (cache->twin)
    full_cache_invalidate(cache->twin, block);
  uint32_t *set = cache_set(cache, block), *newest = &cache->newest[block & cache->class_mask];
  if (cache_block(cache, *newest) == block)
    *newest = NO_ACCESS;
  for (size_t way = 0; way < cache->ways; way++)
    if (set[way] == block) {
      memmove(set + way, set + way + 1, (cache->ways - way - 1) * sizeof *set);
      set[cache->ways - 1] = NO_ACCESS;
      return;
    }
}
