#include "collectors/spaces/gaps.h"

bool gaps_create(struct gap_space *space, struct heap *heap, struct marker *marker,
                 const struct gap_finder *finder) {
  *space = (struct gap_space){.heap = heap, .finder = finder, .marker = marker};
  if (finder->prepare && !finder->prepare(space, heap_bytes_left(heap) / WORD_BYTES))
    return false;
  marker->space_words = heap_bytes_left(heap) / WORD_BYTES;
  marker->space = heap_take(heap, marker->space_words * WORD_BYTES, REGION_HEAP);
  space->start = space->frontier = space->swept = marker->space;
  space->end = space->start ? space->start + marker->space_words : NULL;
  return space->start;
}

void gaps_begin_sweep(struct gap_space *space) {
  ASSERT(space->swept == space->frontier && space->frontier <= space->end);
  ASSERT(space->used_words <= (size_t)(space->frontier - space->start));
  space->swept = space->start;
  space->used_words = 0;
  memset(space->rovers, 0, sizeof space->rovers);
  space->rovers_in_use = 0;
  if (space->finder->forget)
    space->finder->forget(space);
}

void gaps_report(const struct gap_space *space, struct heap_report *report) {
  report->held_bytes = (size_t)(space->frontier - space->start) * WORD_BYTES;
  report->footprint_bytes =
      space->peak_words * WORD_BYTES + marker_table_bytes(space->marker, space->peak_words) +
      (space->finder->table_bytes ? space->finder->table_bytes(space->peak_words) : 0);
}
