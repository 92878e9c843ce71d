// Which object lies where, and through which field it was reached. The map has a cell for each word
// of the heap, and learns from the trace alone, so it serves any collector:
//
// - A store of a header puts an object there, whether it is new or a copy. Memory counts as that
//   object until another is put in it.
// - A load of a reference from a field makes that field the way to its target.
#pragma once

#include "collectors/runtime/arena.h"
#include "collectors/runtime/bitmap.h"
#include "collectors/runtime/type_numbers.h"

// A place is a type's number and, below that, a word's distance from the header.
enum {
  DISTANCE_BITS = 11,
  FARTHEST = (1 << DISTANCE_BITS) - 1,
  PLACE_BITS = TYPE_BITS + DISTANCE_BITS
};
enum { MOST_EPOCHS = 1 << (32 - PLACE_BITS) };

struct cell {
  uint32_t place;
  // In a header's cell, the place of the field that last led here, and the epoch. In the cell of a
  // word that is FARTHEST from its header or more, the true distance.
  uint32_t way;
};

struct object_map {
  struct cell *cells; // to free; one for each word of the arena's lower part, and one for the rest
  uintptr_t base;
  size_t words, extra_words;
  const struct arena *arena;
};

// The collector's `extra_words` lie before each header, and count as part of the object.
struct object_map object_map_create(const struct arena *arena, size_t extra_words);

ALWAYS_INLINE struct cell *cell_at(struct object_map map, uintptr_t address) {
  return map.cells + size_min((address - map.base) / WORD_BYTES, map.words);
}

// Follows a buffer, and gives each access's place as it was at the time. For the accesses whose
// bits are set in `wanted`, it also gives the way to their object. That is 0 unless it was
// taken in the same `epoch`, since how another phase came to the object says nothing of this one.
void object_map_follow(struct object_map map, const struct trace_buffer *buffer, size_t count,
                       uint32_t epoch, const word *wanted, struct cell *seen);
// Follows only the objects, and not the ways to them.
void object_map_skim(struct object_map map, const struct trace_buffer *buffer, size_t count);
