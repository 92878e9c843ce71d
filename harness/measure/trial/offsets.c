// Where a graph's objects lie in a heap, and when a traversal comes to them.
#include "harness/measure/trial/trial.h"

#define GRANULE_BYTES MIB

// Turns addresses into offsets. An outside library's heap may be in pieces that lie far apart, so
// there the granules that hold no object are closed up.
struct offset_map {
  uintptr_t start;
  const word *highest; // object
  uintptr_t *granules; // by rising address; none for a heap in the arena
  size_t granule_count, capacity;
  uint32_t *rank_at_word; // 0 for no visit yet
  uint32_t visits;
};

static size_t granule_place(const struct offset_map *map, const word *address) {
  size_t low = 0;
  for (size_t high = map->granule_count; low < high;) {
    size_t middle = (low + high) / 2;
    if (map->granules[middle] < (uintptr_t)address / GRANULE_BYTES)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void add_granule(struct offset_map *map, const word *address) {
  size_t place = granule_place(map, address);
  if (place < map->granule_count && map->granules[place] == (uintptr_t)address / GRANULE_BYTES)
    return;
  map->granules =
      memory_grow(map->granules, &map->capacity, map->granule_count + 1, sizeof(uintptr_t));
  memmove(map->granules + place + 1, map->granules + place,
          (map->granule_count++ - place) * sizeof(uintptr_t));
  map->granules[place] = (uintptr_t)address / GRANULE_BYTES;
}

static size_t offset_of(const struct offset_map *map, const word *address) {
  if (map->granule_count == 0)
    return (uintptr_t)address - map->start;
  return granule_place(map, address) * GRANULE_BYTES + (uintptr_t)address % GRANULE_BYTES -
         map->start % GRANULE_BYTES;
}

// The start of the space that holds the address; outside the arena, that of its page.
static uintptr_t space_start(const struct arena *arena, const word *address) {
  size_t offset = (uintptr_t)address - (uintptr_t)arena->base;
  for (size_t i = 0; i < arena->region_count; i++)
    if (offset - arena->regions[i].offset < arena->regions[i].bytes)
      return (uintptr_t)arena->base + arena->regions[i].offset;
  return (uintptr_t)address / PAGE_BYTES * PAGE_BYTES;
}

static struct offset_map map_heap(const struct heap *heap, word *const *addresses, size_t count) {
  struct offset_map map = {0};
  const word *lowest = NULL;
  for (size_t i = 0; i < count; i++) {
    const word *object = addresses[i];
    if (!object)
      continue;
    lowest = !lowest || object < lowest ? object : lowest;
    map.highest = !map.highest || object > map.highest ? object : map.highest;
    if (!(heap->collector->traits & TRAIT_OPAQUE))
      continue;
    for (size_t at = 0; at < header_words(*object); at += GRANULE_BYTES / WORD_BYTES)
      add_granule(&map, object + at);
    add_granule(&map, object + header_words(*object) - 1);
  }
  map.start = space_start(heap->internal->config.arena, lowest);
  return map;
}

static void note_visit(const struct traversal *traversal, word *object) {
  struct offset_map *map = traversal->context;
  uint32_t *rank = &map->rank_at_word[offset_of(map, object) / WORD_BYTES];
  if (!*rank)
    *rank = ++map->visits;
}

uint64_t *offsets_take(const struct heap *heap, word *const *addresses, size_t count) {
  struct offset_map map = map_heap(heap, addresses, count);
  uint64_t *offsets = memory_resize(NULL, count, sizeof *offsets);
  for (size_t i = 0; i < count; i++)
    offsets[i] = addresses[i] ? offset_of(&map, addresses[i]) : NOT_PLACED;
  free(map.granules);
  return offsets;
}

uint32_t *visits_take(struct traversal *traversal, const struct engine *engine,
                      word *const *addresses, size_t count, struct outcome *outcome) {
  struct offset_map map = map_heap(traversal->heap, addresses, count);
  map.rank_at_word = memory_zeroed(offset_of(&map, map.highest) / WORD_BYTES + 1, sizeof(uint32_t));
  traversal->visitor = note_visit;
  traversal->context = &map;
  *outcome = engine->traverse(traversal);
  traversal->visitor = NULL;
  traversal->context = NULL;
  uint32_t *visits = memory_resize(NULL, count, sizeof *visits);
  for (size_t i = 0; i < count; i++)
    visits[i] = addresses[i] ? map.rank_at_word[offset_of(&map, addresses[i]) / WORD_BYTES] - 1
                             : NOT_VISITED;
  free(map.granules);
  free(map.rank_at_word);
  return visits;
}

void placements_destroy(struct placements *placements) {
  free((void *)placements->before.offsets);
  free((void *)placements->after.offsets);
  free((void *)placements->after.visits);
}
