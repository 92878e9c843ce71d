// Marking, written once for every collector that marks: where the marks go, and in what order the
// graph is traced. Marks must be clear at the start; whoever uses them clears them.
// Invariant (the tricolour invariant): each child of a scanned object is marked, or waits to be. So
// when nothing waits, all that the roots reach is marked. Only objects that lie within the space
// are ever scanned.
#pragma once

#include "gclab/parts/bitmap.h"
#include "gclab/parts/heap.h"
#include "gclab/parts/isa.h"

enum mark_place {
  MARK_HEADER,
  MARK_BITMAP,
  MARK_EXTENT, // a bitmap in which every word of a live object is set
};

// Every order of marking but linear and span, which need a bitmap.
extern const char *const header_tracer_names[];

enum { GCLAB_MAX_PREFETCH_DISTANCE = 128 };

#define TRACER_OPTIONS(names)                                                                      \
  CHOICE_OPTION("trace", "edge", names, "the order of marking"),                                   \
      INTEGER_OPTION("distance", "64", 1, GCLAB_MAX_PREFETCH_DISTANCE,                             \
                     "objects in the prefetch buffer of fifo, edge and span"),                     \
      INTEGER_OPTION("length", "128", 1, 65536, "references in a batch of trace=vector"),          \
      GCLAB_ISA_OPTION

#define GCLAB_MARKING_THREADS_OPTION GCLAB_THREADS_OPTION("threads that mark")

struct marker {
  word *space;
  size_t space_words;
  enum mark_place place;
  word *bits; // one for each word of the space, unless marks are in headers
  // Optional: a byte for each block, which is set if an object in that block is marked.
  uint8_t *block_marks;
  unsigned block_shift; // of a count of words
  struct work_list pending;
  struct gclab_tracing *tracing;
};

// The `resolve` of a collector that has TRACER_OPTIONS and `threads`.
bool marker_resolve(struct settings *settings, struct error *error);

// Takes tables for the largest space that still fits in the limit; the caller then takes the space
// and sets it. `settings` has TRACER_OPTIONS, and may have `threads`.
bool marker_prepare(struct marker *marker, struct heap *heap, enum mark_place place,
                    const struct settings *settings);

// Marks all that the roots reach. No object lies beyond `used_words`.
void marker_run(struct marker *marker, const word *roots, size_t root_count, size_t used_words);

// Clears the bitmap, if there is one.
static inline void marker_clear_bits(const struct marker *marker, size_t used_words) {
  if (marker->bits)
    clear_words(marker->bits, bitmap_words(used_words));
}

// For sweepers, which may ask this of a gap or a free cell too. Neither is ever marked.
ALWAYS_INLINE bool is_marked(const struct marker *marker, const word *object) {
  if (marker->bits)
    return bitmap_test(marker->bits, (size_t)(object - marker->space));
  return (load(object) & (HEADER_MARK | GCLAB_HEADER_TAG)) == (HEADER_MARK | GCLAB_HEADER_TAG);
}

// Clears a mark in a header. A bitmap is cleared as a whole.
ALWAYS_INLINE void unmark(const struct marker *marker, word *object) {
  if (!marker->bits)
    store(object, load(object) & ~HEADER_MARK);
}
