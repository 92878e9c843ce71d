// The control: allocates by bumping a pointer, and neither moves nor reclaims anything.
// Invariant: every object ever allocated lies below the cursor, in allocation order.
// Space: all that was allocated, garbage included.
#include "collectors/runtime/heap.h"

struct none {
  struct heap heap;
  word *space;
};

static bool create(struct heap *heap, const struct settings *settings) {
  (void)settings;
  struct none *self = (struct none *)heap;
  size_t words = heap_bytes_left(heap) / WORD_BYTES;
  heap->cursor = self->space = heap_take(heap, words * WORD_BYTES, REGION_HEAP);
  if (self->space)
    heap->limit = self->space + words;
  return self->space;
}

static size_t used_bytes(const struct heap *heap) {
  return (size_t)(heap->cursor - ((const struct none *)heap)->space) * WORD_BYTES;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  report->held_bytes = report->footprint_bytes = used_bytes(heap);
}

const struct collector none_collector = {
    .about = {"none", "moves and reclaims nothing; the control"},
    .traits = TRAIT_KEEPS_ORDER | TRAIT_KEEPS_GARBAGE,
    .state_bytes = sizeof(struct none),
    .create = create,
    .used_bytes = used_bytes,
    .report = report,
};
