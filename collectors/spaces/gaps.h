// A space in which objects of all sizes lie end to end, with gaps between. Sweeping joins
// neighbouring garbage into one gap, and a finder gives each new object the first gap that fits
// (Bremner, 2024). Past the frontier all is free.
// Invariant: a gap has a header too, so a walk can step from the start of the space to the
// frontier. The finder knows only the gaps below `swept`, which never passes the frontier.
#pragma once

#include "collectors/marking/marker.h"

// A rover remembers where the last search for some size found its gap. The next search for that
// size starts there, since all the gaps below were too small, and so first fit takes linear time in
// all. Each size up to 16 words has a rover of its own, and larger sizes share one for each
// doubling.
enum { EXACT_ROVERS = 16, ROVERS = 48 };

struct gap_space {
  struct heap *heap;
  const struct gap_finder *finder;
  const struct marker *marker;
  word *start, *end, *frontier;
  word *swept; // the finder knows the gaps below; it is the frontier once the sweep is done
  size_t used_words, peak_words;

  // The rest is the finder's own state.
  word *table; // a bitmap, or the head of a list
  const uint8_t *patterns;
  word *last_link;
  word *rovers[ROVERS]; // NULL for the start
  uint64_t rovers_in_use;
};

// A finder is a way of searching for the first gap that fits. Every function is optional but
// `take`.
struct gap_finder {
  bool (*prepare)(struct gap_space *space, size_t most_words);
  size_t (*table_bytes)(size_t used_words);
  // Called at the start of a sweep, after which no gap is known.
  void (*forget)(struct gap_space *space);
  // Called by rising address, for each gap and each run of objects that the sweep finds.
  void (*note)(struct gap_space *space, word *start, size_t words, bool is_gap);
  // Takes `words` from the front of the first gap that is large enough. NULL if there is none.
  word *(*take)(struct gap_space *space, size_t words);
};

extern const struct gap_finder scan_finder, bitmap_finder, free_list_finder;

// Takes the rest of the heap's limit, and tells the marker where the space is.
bool gaps_create(struct gap_space *space, struct heap *heap, struct marker *marker,
                 const struct gap_finder *finder);
// Forgets every gap, for a sweep that will find them again from the start of the space.
void gaps_begin_sweep(struct gap_space *space);
void gaps_report(const struct gap_space *space, struct heap_report *report);

// Tells the finder that [start, end), which may be empty, is filled with objects.
ALWAYS_INLINE void gaps_add_objects(struct gap_space *space, word *start, const word *end) {
  if (space->finder->note && start < end)
    space->finder->note(space, start, (size_t)(end - start), false);
}

// Makes a gap of [start, end), and tells the finder. A gap too long for one header gets several.
ALWAYS_INLINE void gaps_add_gap(struct gap_space *space, word *start, const word *end) {
  for (word *gap = start; gap < end; gap += header_words(*gap))
    store(gap, header_for_gap(size_min((size_t)(end - gap), MAX_OBJECT_WORDS)));
  if (space->finder->note)
    space->finder->note(space, start, (size_t)(end - start), true);
}

// Room for an object at the frontier, or NULL. The sweep must have finished.
ALWAYS_INLINE word *gaps_advance_frontier(struct gap_space *space, size_t words) {
  ASSERT(space->swept == space->frontier);
  if (words > (size_t)(space->end - space->frontier))
    return NULL;
  word *object = space->frontier;
  space->swept = space->frontier += words;
  space->peak_words = size_max(space->peak_words, (size_t)(space->frontier - space->start));
  gaps_add_objects(space, object, space->frontier);
  return object;
}

// Gives the front of a gap to an object. Returns the words that stay a gap.
ALWAYS_INLINE size_t gap_split(word *gap, size_t words) {
  ASSERT(*gap & HEADER_FREE && header_words(*gap) >= words);
  size_t rest = header_words(load(gap)) - words;
  if (rest > 0)
    store(gap + words, header_for_gap(rest));
  return rest;
}

ALWAYS_INLINE size_t rover_for(size_t words) {
  return words <= EXACT_ROVERS ? words : EXACT_ROVERS - 3 + (size_t)(63 - __builtin_clzll(words));
}

// The smallest size that shares a rover with `words`. That rover may pass only gaps that are
// smaller still, or a later search would miss a gap that fits.
ALWAYS_INLINE size_t rover_least_words(size_t words) {
  return words <= EXACT_ROVERS ? words : (size_t)1 << (63 - __builtin_clzll(words));
}
