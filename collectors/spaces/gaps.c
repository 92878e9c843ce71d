#include "collectors/spaces/gaps.h"

enum { LAZY_BLOCK_WORDS = 2048 };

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

static void note(struct gap_space *space, word *start, const word *end, bool is_gap) {
  if (space->finder->note && start < end)
    space->finder->note(space, start, (size_t)(end - start), is_gap);
}

// The first marked object from `at`, or the frontier.
ALWAYS_INLINE word *next_marked(const struct gap_space *space, const struct marker *marker,
                                word *at) {
  if (marker->bits)
    return space->start + bitmap_find(marker->bits, (size_t)(at - space->start),
                                      (size_t)(space->frontier - space->start), true);
  while (at < space->frontier && !(load(at) & HEADER_MARK))
    at += header_words(*at);
  return at;
}

// Sweeps at least to `goal`, and stops after a live object, so that no gap is cut in two. Returns
// the size of the longest gap. Garbage at the very end pulls the frontier back.
static size_t sweep_to(struct gap_space *space, const word *goal) {
  const struct marker marker = *space->marker;
  size_t longest = 0;
  word *at = space->swept;
  word *run = at; // of live objects
  while (at < space->frontier && at < goal) {
    word *object = next_marked(space, &marker, at);
    if (object == space->frontier) {
      space->frontier = at;
      break;
    }
    if (object > at) {
      note(space, run, at, false);
      for (word *gap = at; gap < object; gap += header_words(*gap))
        store(gap, header_for_gap(size_min((size_t)(object - gap), MAX_OBJECT_WORDS)));
      note(space, at, object, true);
      longest = size_max(longest, (size_t)(object - at));
      run = object;
    }
    unmark(&marker, object);
    at = object + header_words(load(object));
    space->used_words += (size_t)(at - object);
  }
  note(space, run, at, false);
  space->swept = at;
  return longest;
}

void gaps_finish_sweep(struct gap_space *space) {
  step_begin(STEP_SWEEP);
  sweep_to(space, space->end);
}

void gaps_mark(struct gap_space *space, struct marker *marker, const word *roots,
               size_t root_count) {
  gaps_finish_sweep(space);
  step_begin(STEP_MARK);
  size_t used_words = (size_t)(space->frontier - space->start);
  marker_clear_bits(marker, used_words);
  marker_run(marker, roots, root_count, used_words);
  space->swept = space->start;
  space->used_words = 0;
  memset(space->rovers, 0, sizeof space->rovers);
  space->rovers_in_use = 0;
  if (space->finder->forget)
    space->finder->forget(space);
}

static void sweep_for(struct gap_space *space, size_t words) {
  enum activity previous = heap_enter(space->heap, ACTIVITY_SWEEPING);
  step_begin(STEP_SWEEP);
  while (space->swept < space->frontier && sweep_to(space, space->swept + LAZY_BLOCK_WORDS) < words)
    continue;
  heap_enter(space->heap, previous);
}

static word *advance_frontier(struct gap_space *space, size_t words) {
  if (words > (size_t)(space->end - space->frontier))
    return NULL;
  word *object = space->frontier;
  space->swept = space->frontier += words;
  space->peak_words = size_max(space->peak_words, (size_t)(space->frontier - space->start));
  note(space, object, space->frontier, false);
  return object;
}

word *gaps_allocate(struct gap_space *space, size_t words) {
  word *object = space->finder->take(space, words);
  while (!object && space->swept < space->frontier) {
    sweep_for(space, words);
    object = space->finder->take(space, words);
  }
  if (!object)
    object = advance_frontier(space, words);
  space->used_words += object ? words : 0;
  return object;
}

void gaps_report(const struct gap_space *space, struct heap_report *report) {
  report->held_bytes = (size_t)(space->frontier - space->start) * WORD_BYTES;
  report->footprint_bytes =
      space->peak_words * WORD_BYTES + marker_table_bytes(space->marker, space->peak_words) +
      (space->finder->table_bytes ? space->finder->table_bytes(space->peak_words) : 0);
}
