// What the sliding compactors share: one space, filled by bumping a pointer, and a marker. Each
// slides the survivors to the start, so they stay in allocation order.
// Invariant: objects lie end to end from the start of the space to the cursor, so a walk can step
// from each to the next. They only ever move down, so a move overwrites nothing that is still to be
// moved.
#pragma once

#include "gclab/parts/marker.h"

struct sliding_heap {
  struct heap heap;
  struct marker marker;
  size_t peak_words;
};

// Prepares a marker for marks in headers, then takes the space.
bool sliding_create(struct heap *heap, const struct settings *settings);
void sliding_mark(struct sliding_heap *self);
size_t gclab_sliding_used_bytes(const struct heap *heap);
void sliding_report(const struct heap *heap, size_t live_bytes, struct heap_report *report);
bool gclab_sliding_holds(const struct heap *heap, const word *object);

#define SLIDING_COLLECTOR(name, summary)                                                           \
  .about = {name,                                                                                  \
            summary,                                                                               \
            {TRACER_OPTIONS(header_tracer_names), GCLAB_MARKING_THREADS_OPTION},                   \
            marker_resolve},                                                                       \
  .traits = TRAIT_MOVES | TRAIT_KEEPS_ORDER, .declines = gclab_isa_declines,                       \
  .used_bytes = gclab_sliding_used_bytes, .holds = gclab_sliding_holds

// Moves an object down to `place`, or leaves it if it is there, and unmarks its header.
ALWAYS_INLINE void slide(word *place, const word *object, word header) {
  ASSERT(place <= object && gclab_is_object_header(header));
  store(place, header & ~HEADER_MARK);
  if (place != object)
    move_words(place + 1, object + 1, header_words(header) - 1);
}
