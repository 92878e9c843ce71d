#include "harness/measure/model/types/object_map.h"

#include <stdlib.h>

struct object_map object_map_create(const struct arena *arena, size_t extra_words) {
  size_t words = arena->lower_bytes / WORD_BYTES;
  struct cell *cells = memory_zeroed(words + 1, sizeof *cells);
  pages_advise_huge(cells, words * sizeof *cells, true);
  return (struct object_map){cells, (uintptr_t)arena->base, words, extra_words, arena};
}

ALWAYS_INLINE bool may_store_header(uintptr_t entry, word value) {
  return (entry / TRACE_STORE & value & HEADER_TAG) * header_words(value) > 0;
}

// Work lists and tables may hold headers too.
static bool is_in_space(const struct arena *arena, size_t offset, size_t bytes) {
  for (const struct region *at = arena->regions + arena->region_count; at-- > arena->regions;)
    if (offset - at->offset < at->bytes)
      return at->kind <= REGION_TO_SPACE && offset + bytes <= at->offset + at->bytes;
  return false;
}

// Whether the store only changes a bit of a header that has just been read, as marking does.
static bool only_marks(const struct trace_buffer *buffer, size_t store) {
  enum { LOOK_BACK = 4 };
  for (size_t i = store - size_min(store, LOOK_BACK); i < store; i++)
    if (buffer->entries[i] == (buffer->entries[store] & ~TRACE_FLAGS))
      return header_identity(buffer->values[i]) == header_identity(buffer->values[store]);
  return false;
}

static void put_object(const struct object_map *map, const struct trace_buffer *buffer,
                       size_t store) {
  size_t first = (buffer->entries[store] - map->base) / WORD_BYTES;
  size_t words = header_words(buffer->values[store]);
  uint32_t place = (uint32_t)type_of_header(buffer->values[store]) << DISTANCE_BITS;
  if (!place || !is_in_space(map->arena, first * WORD_BYTES, words * WORD_BYTES) ||
      (map->cells[first].place == place && only_marks(buffer, store)))
    return;
  for (size_t i = first - size_min(map->extra_words, first); i < first; i++)
    map->cells[i] = (struct cell){place};
  for (size_t i = 0; i < words; i++)
    map->cells[first + i] =
        (struct cell){place | (uint32_t)size_min(i, FARTHEST), i < FARTHEST ? 0 : (uint32_t)i};
}

ALWAYS_INLINE void prefetch_coming_cell(struct object_map map, const struct trace_buffer *buffer,
                                        size_t access) {
  enum { AHEAD = 48 };
  __builtin_prefetch(cell_at(map, buffer->entries[(access + AHEAD) % TRACE_CAPACITY]));
}

void object_map_skim(struct object_map map, const struct trace_buffer *buffer, size_t count) {
  for (size_t i = 0; i < count; i++) {
    prefetch_coming_cell(map, buffer, i);
    if (may_store_header(buffer->entries[i], buffer->values[i]))
      put_object(&map, buffer, i);
  }
}

// Returns a bit for each of these accesses that reads a reference from a field.
static word find_places(const struct object_map *shared, const struct trace_buffer *buffer,
                        size_t first, size_t end, struct cell *seen) {
  const struct object_map map = *shared; // a local copy stays in registers
  word leads_on = 0;
  for (size_t i = first; i < end; i++) {
    prefetch_coming_cell(map, buffer, i);
    uintptr_t entry = buffer->entries[i], value = buffer->values[i];
    if (may_store_header(entry, value))
      put_object(shared, buffer, i);
    seen[i].place = cell_at(map, entry)->place;
    word is_field = (seen[i].place & FARTHEST) > 0, is_load = trace_is_load(entry);
    leads_on |= (is_field & is_load & is_reference(value)) << i % WORD_BITS;
  }
  return leads_on;
}

// A reference into the middle of an object, as threading makes, may have spoilt a far distance.
ALWAYS_INLINE const struct cell *header_of(struct object_map map, uintptr_t entry, uint32_t place) {
  const struct cell *cell = cell_at(map, entry);
  size_t distance = place & FARTHEST;
  return cell -
         (LIKELY(distance < FARTHEST) ? distance : size_min(cell->way, (size_t)(cell - map.cells)));
}

// The ways have a loop of their own, because few accesses need them.
void object_map_follow(struct object_map map, const struct trace_buffer *buffer, size_t count,
                       uint32_t epoch, const word *wanted, struct cell *seen) {
  for (size_t first = 0; first < count; first += WORD_BITS) {
    word leads_on = find_places(&map, buffer, first, size_min(first + WORD_BITS, count), seen);
    for (word left = leads_on | wanted[first / WORD_BITS]; left; left &= left - 1) {
      size_t bit = (size_t)__builtin_ctzll(left), i = first + bit;
      uint32_t way = header_of(map, buffer->entries[i], seen[i].place)->way ^ epoch << PLACE_BITS;
      seen[i].way = way >> PLACE_BITS ? 0 : way;
      cell_at(map, buffer->values[i] & -(leads_on >> bit & 1))->way =
          seen[i].place | epoch << PLACE_BITS;
    }
  }
}
