// The plainest possible cache, and random traces to try it on.
#pragma once

#include "base/random.h"

// Remembers when each way was used, and replaces the one that has waited longest.
struct naive_cache {
  size_t sets, ways, now;
  struct naive_way {
    size_t block, used;
  } * slots;
};

static inline struct naive_cache naive_create(size_t blocks, size_t ways) {
  return (struct naive_cache){blocks / ways, ways, 0,
                              memory_zeroed(blocks, sizeof(struct naive_way))};
}

static inline bool naive_misses(struct naive_cache *cache, size_t block) {
  struct naive_way *set = cache->slots + block % cache->sets * cache->ways, *oldest = set;
  for (struct naive_way *way = set; way < set + cache->ways; way++) {
    if (way->used && way->block == block) {
      way->used = ++cache->now;
      return false;
    }
    if (way->used < oldest->used)
      oldest = way;
  }
  *oldest = (struct naive_way){block, ++cache->now};
  return true;
}

static inline void naive_invalidate(struct naive_cache *cache, size_t block) {
  struct naive_way *set = cache->slots + block % cache->sets * cache->ways;
  for (struct naive_way *way = set; way < set + cache->ways; way++)
    if (way->block == block)
      way->used = 0;
}

// Repeats, runs, jumps of every length, and turns between two lines.
static inline size_t next_line(struct random *random, size_t line, size_t line_count) {
  static size_t other_line;
  size_t reach = (size_t)1 << random_below(random, 16), choice = random_below(random, 8);
  size_t next = choice < 4   ? other_line
                : choice < 6 ? line + random_below(random, 2)
                             : line + line_count * reach + random_below(random, reach) - reach / 2;
  other_line = line;
  return next % line_count;
}
