// The places form a ring in the order of their use, with the free ones at the old end. A hash table
// with chains finds the place of a line.
#include "harness/measure/model/full_cache.h"

// Place 0 holds no line. It ends each chain, and stands in the ring between the two ends.
enum { NO_PLACE = 0, BUCKETS_FOR_EACH_LINE = 4 };

struct place {
  uint32_t line; // NO_ACCESS if the place is free
  uint32_t newer, older, next_in_chain;
};

struct full_cache {
  size_t lines, bucket_count;
  uint32_t *buckets;
  struct place *places;
};

struct full_cache *full_cache_create(size_t lines) {
  struct full_cache *cache = memory_zeroed(1, sizeof *cache);
  cache->lines = lines;
  cache->bucket_count = lines * BUCKETS_FOR_EACH_LINE;
  cache->buckets = memory_zeroed(cache->bucket_count, sizeof *cache->buckets);
  cache->places = memory_zeroed(lines + 1, sizeof *cache->places);
  full_cache_empty(cache);
  return cache;
}

void full_cache_destroy(struct full_cache *cache) {
  free(cache->buckets);
  free(cache->places);
  free(cache);
}

void full_cache_empty(struct full_cache *cache) {
  memset(cache->buckets, NO_PLACE, cache->bucket_count * sizeof *cache->buckets);
  uint32_t last = (uint32_t)cache->lines;
  for (uint32_t i = 0; i <= last; i++)
    cache->places[i] = (struct place){NO_ACCESS, i < last ? i + 1 : 0, i > 0 ? i - 1 : last};
}

// Fibonacci hashing spreads regular strides evenly over the buckets.
ALWAYS_INLINE uint32_t *bucket_of(const struct full_cache *cache, uint32_t line) {
  uint32_t hash = line * 0x9e3779b1U;
  return &cache->buckets[(uint64_t)hash * cache->bucket_count >> 32];
}

// The link that leads to the line's place, or else the one that ends its chain.
ALWAYS_INLINE uint32_t *link_to_line(const struct full_cache *cache, uint32_t line) {
  uint32_t *link = bucket_of(cache, line);
  while (*link != NO_PLACE && cache->places[*link].line != line)
    link = &cache->places[*link].next_in_chain;
  return link;
}

// Frees the place that `link` leads to.
ALWAYS_INLINE void unchain(struct full_cache *cache, uint32_t *link) {
  struct place *place = &cache->places[*link];
  *link = place->next_in_chain;
  place->line = NO_ACCESS;
}

ALWAYS_INLINE void take_from_ring(struct place *places, uint32_t place) {
  places[places[place].newer].older = places[place].older;
  places[places[place].older].newer = places[place].newer;
}

ALWAYS_INLINE void put_between(struct place *places, uint32_t place, uint32_t older,
                               uint32_t newer) {
  places[place].older = older;
  places[place].newer = newer;
  places[older].newer = places[newer].older = place;
}

bool full_cache_use(struct full_cache *cache, uint32_t line) {
  struct place *places = cache->places;
  uint32_t place = *link_to_line(cache, line);
  bool missed = place == NO_PLACE;
  if (missed) {
    place = places[NO_PLACE].newer; // the oldest
    if (places[place].line != NO_ACCESS)
      unchain(cache, link_to_line(cache, places[place].line));
    uint32_t *bucket = bucket_of(cache, line);
    places[place].line = line;
    places[place].next_in_chain = *bucket;
    *bucket = place;
  }
  take_from_ring(places, place);
  put_between(places, place, places[NO_PLACE].older, NO_PLACE);
  return missed;
}

void full_cache_invalidate(struct full_cache *cache, uint32_t line) {
  uint32_t *link = link_to_line(cache, line), place = *link;
  if (place == NO_PLACE)
    return;
  unchain(cache, link);
  take_from_ring(cache->places, place);
  put_between(cache->places, place, NO_PLACE, cache->places[NO_PLACE].newer);
}
