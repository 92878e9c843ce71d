// Appel and Bendiksen's batches, applied to marking: take `length` references from the work list,
// mark the objects that are new, and gather their fields onto the list, a size at a time.
#include "collectors/marking/marker.h"

// Leaves in the batch the objects that were unmarked, each once, with their headers.
static void mark_batch(struct marker *marker) {
  const struct vector_kernels *vector = marker->kernels;
  struct object_batch *batch = &marker->batch;
  if (marker->place == MARK_HEADER) {
    vector->gather(batch->headers, batch->objects, 0, batch->count);
    vector->compress(batch->objects, batch->objects, batch->headers, batch->count, HEADER_MARK, 0);
    batch->count = vector->compress(batch->headers, batch->headers, batch->headers, batch->count,
                                    HEADER_MARK, 0);
    for (size_t i = 0; i < batch->count; i++)
      store(batch->headers + i, load(batch->headers + i) | HEADER_MARK);
    batch_drop_repeats(batch, vector, marker->values); // which writes the headers back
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
  vector->gather(batch->headers, batch->objects, 0, kept);
}

static void push_references(struct marker *marker, const word *words, size_t count) {
  for (size_t done = 0; done < count; done += marker->length) {
    size_t found = marker->kernels->select(marker->slots, marker->children, words + done,
                                           size_min(marker->length, count - done), marker->space,
                                           marker->space_words);
    move_words(marker->pending.top, marker->children, found);
    marker->pending.top += found;
  }
}

static void scan_batch(struct marker *marker) {
  const struct vector_kernels *vector = marker->kernels;
  const struct object_batch *batch = &marker->batch;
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
    size_t count = vector->compress(marker->group, batch->objects, batch->headers, batch->count,
                                    HEADER_SIZE_BITS | HEADER_RAW,
                                    header_for_fields(fields) & HEADER_SIZE_BITS);
    for (size_t field = fields; field > 0; field--) {
      vector->gather(marker->values, marker->group, field, count);
      push_references(marker, marker->values, count);
    }
  }
}

void marker_run_vector(struct marker *marker, const word *roots, size_t root_count) {
  struct work_list *pending = &marker->pending;
  struct object_batch *batch = &marker->batch;
  while (root_count > 0 || !work_list_is_empty(pending)) {
    size_t waiting = (size_t)(pending->top - pending->base);
    size_t taken = waiting < marker->length ? size_min(root_count, marker->length - waiting) : 0;
    push_references(marker, roots, taken);
    roots += taken;
    root_count -= taken;
    batch->count = size_min((size_t)(pending->top - pending->base), marker->length);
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
