// The names under which the cache model reports an object. Only the traced build looks at them.
#pragma once

#include "gclab/parts/object.h"
#include "gclab/parts/trace.h"

// It must last as long as the process. Types that have the same name are counted together.
struct gclab_type {
  const char *name;
  const char *const *fields; // from GCLAB_FIELD_NAMES, or NULL; the later ones may be left out
};

#define GCLAB_FIELD_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

// Tells the model of a header that is about to be used. Unless the type is NULL, the header that
// is returned has the type's number in the program's bits.
word gclab_trace_type(word header, const struct gclab_type *type);

// The header for `allocate`, for an object of this type.
ALWAYS_INLINE word gclab_with_type(word header, const struct gclab_type *type) {
  return GCLAB_IS_TRACED ? gclab_trace_type(header, type) : header;
}
