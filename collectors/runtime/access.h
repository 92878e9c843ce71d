// The ways of touching memory that only gclab itself uses. `load`, `store` and the other usual ones
// are in api/gclab/parts/access.h.
#pragma once

#include "collectors/runtime/checks.h"
#include "collectors/runtime/object.h"
#include "collectors/runtime/trace.h"
#include "gclab/parts/access.h"

#include <stdatomic.h>

#define TRACED GCLAB_IS_TRACED
#define load_as gclab_load_as
#define store_as gclab_store_as
#define load_shared gclab_load_shared
#define store_shared gclab_store_shared
#define load_bits gclab_load_bits

enum { CACHE_LINE_WORDS = 8 }; // on most processors

// Reports a read that the caller makes itself, of something that lies within one cache line.
ALWAYS_INLINE void touch(const void *address) {
  if (TRACED)
    trace_access(address);
}

ALWAYS_INLINE uint8_t load_byte(const uint8_t *slot) {
  touch(slot);
  return *slot;
}

ALWAYS_INLINE void store_byte(uint8_t *slot, uint8_t value) {
  if (TRACED)
    trace_append(slot, TRACE_STORE, 0);
  *slot = value;
}

// For a header that is put aside in a field. The model would otherwise see a new object there.
ALWAYS_INLINE void store_bits(word *slot, word value) {
  if (TRACED)
    trace_append(slot, TRACE_STORE, 0);
  *slot = value;
}

// Fetches an object's header and its word number `reach`, which may lie in the next cache line.
ALWAYS_INLINE void prefetch_ends(const word *object, size_t reach) {
  prefetch(object);
  prefetch(object + reach);
}
