// A short first-in, first-out buffer between a mark stack and the scan (Cher, Hosking and
// Vijaykumar, 2004). An object is prefetched as it enters, and should be in the cache when it
// leaves.
#pragma once

#include "collectors/runtime/work_list.h"
#include "gclab/parts/marker.h"

#define MAX_PREFETCH_DISTANCE GCLAB_MAX_PREFETCH_DISTANCE

// The queue is small and lives on the C stack, so the cache model does not see its accesses.
struct prefetch_queue {
  word *entries[MAX_PREFETCH_DISTANCE];
};

struct queue_ends {
  size_t head, tail;
};

ALWAYS_INLINE size_t queue_length(const struct queue_ends *ends) {
  return ends->tail - ends->head;
}

ALWAYS_INLINE void queue_add(struct prefetch_queue *queue, struct queue_ends *ends, word *entry,
                             const word *object) {
  prefetch_object(object);
  queue->entries[ends->tail++ % MAX_PREFETCH_DISTANCE] = entry;
}

ALWAYS_INLINE word *queue_remove(const struct prefetch_queue *queue, struct queue_ends *ends) {
  return queue->entries[ends->head++ % MAX_PREFETCH_DISTANCE];
}
