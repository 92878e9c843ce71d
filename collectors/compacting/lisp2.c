// The Lisp 2 compactor (as given by Jones, Hosking and Moss). After marking, three passes go up the
// heap: one gives each survivor its new address, one updates references, and one moves the objects.
// Invariant: after the first pass, the word before each marked header holds that object's new
// address. A marked object refers only to marked objects, so every reference can be updated from
// there.
// Space: a word before each header for the new address, and the mark stack.
#include "collectors/spaces/sliding.h"

enum { FORWARDING = -1, EXTRA_WORDS = 1 };

ALWAYS_INLINE word *next_object(word *object, word header) {
  return object + header_words(header) + EXTRA_WORDS;
}

// Returns the new end of the heap.
static word *compute_locations(word *start, const word *end) {
  word *free = start;
  for (word *object = start + EXTRA_WORDS; object < end;) {
    word header = load(object);
    if (header & HEADER_MARK) {
      store(object + FORWARDING, as_reference(free + EXTRA_WORDS));
      free = next_object(free, header);
    }
    object = next_object(object, header);
  }
  return free;
}

ALWAYS_INLINE void update_slot(void *unused, word *slot) {
  (void)unused;
  word value = load(slot);
  ASSERT(!is_reference(value) || *as_object(value) & HEADER_MARK);
  if (is_reference(value))
    store(slot, load(as_object(value) + FORWARDING));
}

static void update_references(word *start, const word *end) {
  for (word *object = start + EXTRA_WORDS; object < end;) {
    word header = load(object);
    if (header & HEADER_MARK)
      visit_fields(object, header, update_slot, NULL);
    object = next_object(object, header);
  }
}

static void relocate(word *start, const word *end) {
  for (word *object = start + EXTRA_WORDS; object < end;) {
    word header = load(object);
    if (header & HEADER_MARK)
      slide(as_object(load(object + FORWARDING)), object, header);
    object = next_object(object, header);
  }
}

static void collect(struct heap *heap) {
  struct sliding_heap *self = (struct sliding_heap *)heap;
  sliding_mark(self);
  step_begin(STEP_SWEEP);
  word *new_end = compute_locations(self->marker.space, heap->cursor);
  step_begin(STEP_UPDATE);
  visit_roots(heap, update_slot, NULL);
  update_references(self->marker.space, heap->cursor);
  step_begin(STEP_COPY);
  relocate(self->marker.space, heap->cursor);
  heap->cursor = new_end;
}

const struct collector lisp2_collector = {
    SLIDING_COLLECTOR("lisp2", "sliding compaction in three passes, with a forwarding word"),
    .extra_words = EXTRA_WORDS,
    .state_bytes = sizeof(struct sliding_heap),
    .create = sliding_create,
    .collect = collect,
    .report = sliding_report,
};
