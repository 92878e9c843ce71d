// In the traced build a header holds a number for the object's type, and every header that was ever
// allocated is remembered. So the model can tell when a header is stored, whichever collector moves
// the object, and does not mistake raw bytes for one.
#pragma once

#include "base/id_map.h"
#include "collectors/runtime/object.h"
#include "gclab/parts/type.h"

enum { TYPE_SHIFT = 13, TYPE_BITS = 17, MOST_TYPES = 1 << TYPE_BITS };
#define HEADER_TYPE ((word)(MOST_TYPES - 1) << TYPE_SHIFT)

enum { NO_OBJECT, UNTYPED, FIRST_TYPE };

struct numbered_type {
  struct gclab_type type;
  size_t named_fields;
};

struct type_numbers {
  struct numbered_type *types; // by number; those before FIRST_TYPE are not filled in
  size_t count, capacity;
  struct id_map by_address, by_header;
};

extern struct type_numbers type_numbers;

// The header without the bits that may change while the object lives.
static inline word header_identity(word header) {
  return header_shape(header) | (header & HEADER_TYPE);
}

// NO_OBJECT if the value is no object's header.
static inline size_t type_of_header(word value) {
  return is_object_header(value) && header_words(value) > 0
             ? id_map_get(&type_numbers.by_header, header_identity(value))
             : NO_OBJECT;
}
