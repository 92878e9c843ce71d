#include "collectors/spaces/sliding.h"

bool sliding_take_space(struct sliding_heap *self) {
  struct heap *heap = &self->heap;
  self->marker.space_words = heap_bytes_left(heap) / WORD_BYTES;
  heap->cursor = self->marker.space =
      heap_take(heap, self->marker.space_words * WORD_BYTES, REGION_HEAP);
  heap->limit = heap->cursor ? heap->cursor + self->marker.space_words : NULL;
  return heap->cursor;
}

bool sliding_create(struct heap *heap, const struct settings *settings) {
  struct sliding_heap *self = (struct sliding_heap *)heap;
  return marker_prepare(&self->marker, heap, MARK_HEADER, settings) && sliding_take_space(self);
}

void sliding_mark(struct sliding_heap *self) {
  size_t used_words = gclab_sliding_used_bytes(&self->heap) / WORD_BYTES;
  self->peak_words = size_max(self->peak_words, used_words);
  marker_run(&self->marker, self->heap.roots, heap_root_count(&self->heap), used_words);
}

size_t gclab_sliding_used_bytes(const struct heap *heap) {
  return (size_t)(heap->cursor - ((const struct sliding_heap *)heap)->marker.space) * WORD_BYTES;
}

void sliding_report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct sliding_heap *self = (const struct sliding_heap *)heap;
  report->held_bytes = gclab_sliding_used_bytes(heap);
  size_t peak_words = size_max(self->peak_words, report->held_bytes / WORD_BYTES);
  report->footprint_bytes = peak_words * WORD_BYTES + marker_table_bytes(&self->marker, peak_words);
}

bool gclab_sliding_holds(const struct heap *heap, const word *object) {
  return object >= ((const struct sliding_heap *)heap)->marker.space && object < heap->cursor;
}
