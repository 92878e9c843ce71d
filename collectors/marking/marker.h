// The inside of the marker, which api/gclab/parts/marker.h describes.
#pragma once

#include "collectors/marking/prefetch_queue.h"
#include "collectors/marking/span_queue.h"
#include "collectors/parallel/stealing.h"
#include "collectors/runtime/bitmap.h"
#include "collectors/simd/batch.h"
#include "gclab/parts/marker.h"

#define MARKING_THREADS_OPTION GCLAB_MARKING_THREADS_OPTION

enum tracer { TRACE_STACK, TRACE_FIFO, TRACE_EDGE, TRACE_VECTOR, TRACE_LINEAR, TRACE_SPAN };
extern const char *const mark_names[];
extern const char *const tracer_names[];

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

// marker_run chooses among these and the scalar tracers.
void marker_run_vector(struct marker *marker, const word *roots, size_t root_count);
void marker_run_spans(struct marker *marker, const word *roots, size_t root_count);
void marker_run_parallel(struct marker *marker, const word *roots, size_t root_count);

// Adds the figures of trace=span.
void marker_report_spans(const struct marker *marker, struct heap_report *report);

// The bytes that the marker's tables need for the first `used_words` of the space.
size_t marker_table_bytes(const struct marker *marker, size_t used_words);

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
