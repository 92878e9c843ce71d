// Marking, written once for every collector that marks: where the marks go, and in what order the
// graph is traced. Marks must be clear at the start; whoever uses them clears them.
// Invariant (the tricolour invariant): each child of a scanned object is marked, or waits to be. So
// when nothing waits, all that the roots reach is marked. Only objects that lie within the space
// are ever scanned.
#pragma once

#include "collectors/marking/prefetch_queue.h"
#include "collectors/marking/span_queue.h"
#include "collectors/parallel/stealing.h"
#include "collectors/runtime/bitmap.h"
#include "collectors/simd/batch.h"

enum mark_place {
  MARK_HEADER,
  MARK_BITMAP,
  MARK_EXTENT, // a bitmap in which every word of a live object is set
};

enum tracer { TRACE_STACK, TRACE_FIFO, TRACE_EDGE, TRACE_VECTOR, TRACE_LINEAR, TRACE_SPAN };
extern const char *const mark_names[];
extern const char *const tracer_names[];
extern const char *const header_tracer_names[]; // all but linear and span, which need a bitmap

#define TRACER_OPTIONS(names)                                                                      \
  CHOICE_OPTION("trace", "edge", names, "the order of marking"),                                   \
      INTEGER_OPTION("distance", "64", 1, MAX_PREFETCH_DISTANCE,                                   \
                     "objects in the prefetch buffer of fifo, edge and span"),                     \
      INTEGER_OPTION("length", "128", 1, 65536, "references in a batch of trace=vector"),          \
      ISA_OPTION

#define MARKING_THREADS_OPTION THREADS_OPTION("threads that mark")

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

// For trace=vector.
struct vector_marking {
  const struct vector_kernels *kernels;
  size_t length; // of a batch, and of each array
  struct object_batch batch;
  word *group, *values, *slots, *children;
  size_t bytes; // of all the arrays
};

// For trace=span. The counts are over all collections.
struct span_marking {
  struct span_queue queue;
  size_t visits, lone_visits; // a lone visit is to a span that was reached only once
  size_t objects;
};

// The order in which a marker traces, and what that order needs.
struct gclab_tracing {
  enum tracer tracer;
  size_t distance;           // the objects in the prefetch buffer
  struct stealing *stealing; // NULL if one thread marks
  struct vector_marking vector;
  struct span_marking spans;
};

// The `resolve` of a collector that has TRACER_OPTIONS and `threads`.
bool marker_resolve(struct settings *settings, struct error *error);

// Takes tables for the largest space that still fits in the limit; the caller then takes the space
// and sets it. `settings` has TRACER_OPTIONS, and may have `threads`.
bool marker_prepare(struct marker *marker, struct heap *heap, enum mark_place place,
                    const struct settings *settings);

// Marks all that the roots reach. No object lies beyond `used_words`.
void marker_run(struct marker *marker, const word *roots, size_t root_count, size_t used_words);
void marker_run_vector(struct marker *marker, const word *roots, size_t root_count);
void marker_run_spans(struct marker *marker, const word *roots, size_t root_count);
void marker_run_parallel(struct marker *marker, const word *roots, size_t root_count);

// Adds the figures of trace=span.
void marker_report_spans(const struct marker *marker, struct heap_report *report);

// The bytes that the marker's tables need for the first `used_words` of the space.
size_t marker_table_bytes(const struct marker *marker, size_t used_words);

// Clears the bitmap, if there is one.
static inline void marker_clear_bits(const struct marker *marker, size_t used_words) {
  if (marker->bits)
    clear_words(marker->bits, bitmap_words(used_words));
}

// Marks the object, and returns whether it was unmarked. `place` is the marker's, as a constant.
ALWAYS_INLINE bool try_mark(const struct marker *marker, enum mark_place place, word *object) {
  if (place != MARK_HEADER)
    return bitmap_set(marker->bits, (size_t)(object - marker->space));
  word header = load(object);
  if (header & HEADER_MARK)
    return false;
  store(object, header | HEADER_MARK);
  return true;
}

// Marks the object's extent or its block, if the marker keeps those. This waits until the object is
// scanned, so that it is done only once and the header is at hand.
ALWAYS_INLINE void finish_mark(const struct marker *marker, enum mark_place place,
                               const word *object, word header) {
  size_t offset = (size_t)(object - marker->space);
  ASSERT(is_object_header(header) && offset < marker->space_words);
  if (place == MARK_EXTENT)
    bitmap_fill(marker->bits, offset, header_words(header), true);
  else if (marker->block_marks)
    store_byte(marker->block_marks + (offset >> marker->block_shift), 1);
}

// For sweepers, which may ask this of a gap or a free cell too. Neither is ever marked.
ALWAYS_INLINE bool is_marked(const struct marker *marker, const word *object) {
  if (marker->bits)
    return bitmap_test(marker->bits, (size_t)(object - marker->space));
  return (load(object) & (HEADER_MARK | HEADER_TAG)) == (HEADER_MARK | HEADER_TAG);
}

// Clears a mark in a header. A bitmap is cleared as a whole.
ALWAYS_INLINE void unmark(const struct marker *marker, word *object) {
  if (!marker->bits)
    store(object, load(object) & ~HEADER_MARK);
}
