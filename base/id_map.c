#include "base/id_map.h"

#include <stdlib.h>

static void grow(struct id_map *map) {
  struct id_map old = *map;
  map->capacity = size_max(old.capacity * 2, 16);
  map->entries = memory_zeroed(map->capacity, sizeof *map->entries);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].value)
      *id_map_entry(map, old.entries[i].id) = old.entries[i];
  free(old.entries);
}

void id_map_put(struct id_map *map, uint64_t id, uint64_t value) {
  if (map->count >= map->capacity / 4 * 3)
    grow(map);
  struct id_entry *entry = id_map_entry(map, id);
  map->count += !entry->value;
  *entry = (struct id_entry){id, value};
}
