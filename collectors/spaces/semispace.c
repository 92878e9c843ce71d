#include "collectors/spaces/semispace.h"

#include <stdlib.h>

static size_t half_of_what_is_left(const struct heap *heap) {
  return heap_bytes_left(heap) / WORD_BYTES / 2;
}

bool semispace_prepare(struct semispace *self, const struct copier *copier,
                       const struct settings *settings) {
  struct heap *heap = &self->heap;
  self->copier = copier = collector_threads(settings) > 1 ? copier->parallel : copier;
  self->evacuation = memory_zeroed(1, copier->state_bytes);
  if (copier->prepare &&
      !copier->prepare(self->evacuation, heap, settings, half_of_what_is_left(heap)))
    return false;
  size_t words = half_of_what_is_left(heap);
  if (words <= SPACE_PADDING)
    return false;
  self->space_words = words - SPACE_PADDING;
  for (size_t i = 0; i < 2; i++)
    self->spaces[i] = heap_take(heap, words * WORD_BYTES, REGION_HEAP);
  self->evacuation->from = self->spaces[0];
  return self->spaces[0] && self->spaces[1];
}

word *semispace_limit(const struct semispace *self) {
  size_t share = self->copier->reserve_share;
  return self->spaces[self->current] + self->space_words - (share ? self->space_words / share : 0);
}

static void note_peak(struct semispace *self, size_t index, const word *end) {
  self->peak_words[index] = size_max(self->peak_words[index], (size_t)(end - self->spaces[index]));
}

static void label_spaces(struct semispace *self, size_t from_index, enum region_kind from,
                         enum region_kind to) {
  arena_relabel(self->heap.internal->config.arena, self->spaces[from_index], from);
  arena_relabel(self->heap.internal->config.arena, self->spaces[!from_index], to);
}

void semispace_begin_copy(struct semispace *self, size_t from_index, const word *from_end,
                          word *to) {
  struct evacuation *evacuation = self->evacuation;
  size_t room = (size_t)(self->spaces[!from_index] + self->space_words - to);
  evacuation->from = self->spaces[from_index];
  evacuation->from_words = (size_t)(from_end - evacuation->from);
  ASSERT(evacuation->from_words <= room);
  evacuation->cursor = to;
  evacuation->spare_words = room - evacuation->from_words;
  evacuation->wasted_words = 0;
  note_peak(self, from_index, from_end);
  label_spaces(self, from_index, REGION_FROM_SPACE, REGION_TO_SPACE);
  step_begin(STEP_COPY);
}

word *semispace_end_copy(struct semispace *self, size_t from_index) {
  ASSERT(self->evacuation->cursor <= self->spaces[!from_index] + self->space_words);
  label_spaces(self, from_index, REGION_HEAP, REGION_HEAP);
  note_peak(self, !from_index, self->evacuation->cursor);
  self->most_wasted_words = size_max(self->most_wasted_words, self->evacuation->wasted_words);
  return self->evacuation->cursor;
}

word *semispace_flip(struct semispace *self, const word *end) {
  size_t from_index = self->current;
  self->current = !from_index;
  semispace_begin_copy(self, from_index, end, self->spaces[self->current]);
  self->copier->evacuate(self->evacuation, self->heap.roots, heap_root_count(&self->heap));
  self->evacuation->from = self->spaces[self->current];
  return semispace_end_copy(self, from_index);
}

void semispace_report_to(const struct semispace *self, const word *end,
                         struct heap_report *report) {
  size_t words = (size_t)(end - self->spaces[self->current]);
  size_t peak = size_max(words, self->peak_words[self->current]);
  size_t other_peak = self->peak_words[!self->current];
  size_t table_words = (size_t)(self->evacuation->table_share * (double)size_max(peak, other_peak));
  report->held_bytes = words * WORD_BYTES;
  report->footprint_bytes =
      (peak + other_peak + table_words) * WORD_BYTES + self->evacuation->fixed_bytes;
  if (self->copier->wastes_space)
    report_figure(report, "wasted_words", self->most_wasted_words);
}

bool gclab_semispace_create(struct heap *heap, const struct settings *settings) {
  struct semispace *self = (struct semispace *)heap;
  if (!semispace_prepare(self, heap->collector->parts, settings))
    return false;
  heap->cursor = self->spaces[0];
  heap->limit = semispace_limit(self);
  return true;
}

void gclab_semispace_destroy(struct heap *heap) {
  free(((struct semispace *)heap)->evacuation);
}

void gclab_semispace_collect(struct heap *heap) {
  struct semispace *self = (struct semispace *)heap;
  size_t from = self->current;
  size_t from_bytes = gclab_semispace_used_bytes(heap);
  UNPOISON(self->spaces[!from], self->peak_words[!from] * WORD_BYTES);
  heap->cursor = semispace_flip(self, heap->cursor);
  heap->limit = semispace_limit(self);
  ASSERT(gclab_semispace_used_bytes(heap) <=
         from_bytes + self->evacuation->wasted_words * WORD_BYTES);
  POISON(self->spaces[from], from_bytes);
}

size_t gclab_semispace_used_bytes(const struct heap *heap) {
  const struct semispace *self = (const struct semispace *)heap;
  return (size_t)(heap->cursor - self->spaces[self->current]) * WORD_BYTES;
}

void gclab_semispace_report(const struct heap *heap, size_t live_bytes,
                            struct heap_report *report) {
  (void)live_bytes;
  semispace_report_to((const struct semispace *)heap, heap->cursor, report);
}

bool gclab_semispace_holds(const struct heap *heap, const word *object) {
  const struct semispace *self = (const struct semispace *)heap;
  return object >= self->spaces[self->current] && object < heap->cursor;
}
