// Appel and Bendiksen's batches, applied to marking: take `length` references from the work list,
// mark the objects that are new, and gather their fields onto the list, a size at a time.
#include "collectors/marking/marker.h"

// Leaves in the batch the objects that were unmarked, each once, with their headers.
static void mark_batch(struct marker *marker) {
  struct vector_marking *vector = &marker->tracing->vector;
  const struct vector_kernels *kernels = vector->kernels;
  struct object_batch *batch = &vector->batch;
  if (marker->place == MARK_HEADER) {
    kernels->gather(batch->headers, batch->objects, 0, batch->count);
    kernels->compress(batch->objects, batch->objects, batch->headers, batch->count, HEADER_MARK, 0);
    batch->count = kernels->compress(batch->headers, batch->headers, batch->headers, batch->count,
                                     HEADER_MARK, 0);
    for (size_t i = 0; i < batch->count; i++)
      store(batch->headers + i, load(batch->headers + i) | HEADER_MARK);
    batch_drop_repeats(batch, kernels, vector->values); // which writes the headers back
    return;
  }
  // Neighbours share a word of the bitmap, so a scatter would lose marks. They are set one by one.
  size_t kept = 0;
  for (size_t i = 0; i < batch->count; i++) {
    word object = load(batch->objects + i);
    store(batch->objects + kept, object);
    kept += try_mark(marker, MARK_BITMAP, as_object(object));
  }
  batch->count = kept;
  kernels->gather(batch->headers, batch->objects, 0, kept);
}

static void push_references(struct marker *marker, const word *words, size_t count) {
  struct vector_marking *vector = &marker->tracing->vector;
  for (size_t done = 0; done < count; done += vector->length) {
    size_t found = vector->kernels->select(vector->slots, vector->children, words + done,
                                           size_min(vector->length, count - done), marker->space,
                                           marker->space_words);
    move_words(marker->pending.top, vector->children, found);
    marker->pending.top += found;
  }
}

static void scan_batch(struct marker *marker) {
  struct vector_marking *vector = &marker->tracing->vector;
  const struct vector_kernels *kernels = vector->kernels;
  const struct object_batch *batch = &vector->batch;
  unsigned sizes = 0;
  for (size_t i = 0; i < batch->count; i++) {
    const word *object = as_object(load(batch->objects + i));
    word header = load(batch->headers + i);
    finish_mark(marker, marker->place, object, header);
    if (header_fields(header) >= LONGEST_VECTOR_WORDS)
      push_references(marker, object + 1, header_fields(header));
    else
      sizes |= 1U << header_fields(header);
  }
  for (sizes &= ~1U; sizes; sizes &= sizes - 1) {
    size_t fields = (size_t)__builtin_ctz(sizes);
    size_t count = kernels->compress(vector->group, batch->objects, batch->headers, batch->count,
                                     HEADER_SIZE_BITS | HEADER_RAW,
                                     header_for_fields(fields) & HEADER_SIZE_BITS);
    for (size_t field = fields; field > 0; field--) {
      kernels->gather(vector->values, vector->group, field, count);
      push_references(marker, vector->values, count);
    }
  }
}

void marker_run_vector(struct marker *marker, const word *roots, size_t root_count) {
  struct vector_marking *vector = &marker->tracing->vector;
  struct work_list *pending = &marker->pending;
  struct object_batch *batch = &vector->batch;
  while (root_count > 0 || !work_list_is_empty(pending)) {
    size_t waiting = (size_t)(pending->top - pending->base);
    size_t taken = waiting < vector->length ? size_min(root_count, vector->length - waiting) : 0;
    push_references(marker, roots, taken);
    roots += taken;
    root_count -= taken;
    batch->count = size_min((size_t)(pending->top - pending->base), vector->length);
    pending->top -= batch->count;
    for (size_t i = 0; i < batch->count; i++) {
      word object = load(pending->top + i);
      store(batch->objects + i, object);
      prefetch_object(as_object(object));
    }
    mark_batch(marker);
    scan_batch(marker);
  }
}
