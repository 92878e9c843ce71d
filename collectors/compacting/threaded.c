// Threaded compaction (Jonkers, 1979). The slots that refer to an object are chained from its
// header, so all can be updated once its new address is known. The first pass updates the
// references that point up the heap. The second updates the rest, and moves the objects.
// Invariant: the first word of an object is its header, or the start of a chain of slots that ends
// in its header. Only marked objects have chains.
// Space: only the mark stack.
#include "collectors/spaces/sliding.h"

// Puts the slot at the front of the chain of the object that it refers to.
ALWAYS_INLINE void thread(void *unused, word *slot) {
  (void)unused;
  word value = load(slot);
  if (is_reference(value)) {
    store_bits(slot, load(as_object(value)));
    store(as_object(value), as_reference(slot));
  }
}

// Points every slot on the object's chain at `place`. Returns the header, which it restores.
ALWAYS_INLINE word unthread(word *object, const word *place) {
  word link = load(object);
  if (is_header(link))
    return link;
  while (!is_header(link)) {
    word *slot = as_object(link);
    link = load(slot);
    store(slot, as_reference(place));
  }
  ASSERT(link & HEADER_MARK);
  store(object, link);
  return link;
}

static void update_forward_references(word *start, const word *end) {
  word *free = start;
  for (word *object = start; object < end;) {
    word header = unthread(object, free);
    if (header & HEADER_MARK) {
      visit_fields(object, header, thread, NULL);
      free += header_words(header);
    }
    object += header_words(header);
  }
}

// Returns the new end of the heap.
static word *update_backward_references_and_move(word *start, const word *end) {
  word *free = start;
  for (word *object = start; object < end;) {
    word header = unthread(object, free);
    if (header & HEADER_MARK) {
      slide(free, object, header);
      free += header_words(header);
    }
    object += header_words(header);
  }
  return free;
}

static void collect(struct heap *heap) {
  struct sliding_heap *self = (struct sliding_heap *)heap;
  sliding_mark(self);
  step_begin(STEP_UPDATE);
  visit_roots(heap, thread, NULL);
  update_forward_references(self->marker.space, heap->cursor);
  step_begin(STEP_COPY);
  heap->cursor = update_backward_references_and_move(self->marker.space, heap->cursor);
}

const struct collector threaded_collector = {
    SLIDING_COLLECTOR("threaded",
                      "Jonkers' sliding compaction, which needs no forwarding word or table"),
    .state_bytes = sizeof(struct sliding_heap),
    .create = sliding_create,
    .collect = collect,
    .report = sliding_report,
};
