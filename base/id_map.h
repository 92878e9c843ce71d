// A hash table from 64-bit ids to values. Zero stands for no value, and `{0}` is an empty map.
#pragma once

#include "base/random.h"

struct id_entry {
  uint64_t id, value;
};

struct id_map {
  struct id_entry *entries; // to free
  size_t count, capacity;
};

static inline struct id_entry *id_map_entry(const struct id_map *map, uint64_t id) {
  for (size_t place = scramble(id);; place++) {
    struct id_entry *entry = &map->entries[place & (map->capacity - 1)];
    if (entry->id == id || !entry->value)
      return entry;
  }
}

static inline uint64_t id_map_get(const struct id_map *map, uint64_t id) {
  return map->count ? id_map_entry(map, id)->value : 0;
}

void id_map_put(struct id_map *map, uint64_t id, uint64_t value);
