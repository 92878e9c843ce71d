// No collector: the C library's malloc, with a free for each of the program's hints.
// Invariant: `used_bytes` is the sum of the chunks that have not been freed.
// Space: counted as glibc's chunks, which have a size word, are multiples of 16 bytes and take at
// least 32. Free chunks between them are not counted, because malloc does not report them.
#include "collectors/runtime/reachable.h"

#include <malloc.h>
#include <stdlib.h>

struct manual {
  struct heap heap;
  size_t used_bytes, peak_bytes;
};

static size_t chunk_bytes(word header) {
  return size_max(round_up((header_words(header) + 1) * WORD_BYTES, 16), 32);
}

// Gives malloc pre-faulted memory to keep, as the other heaps have. A request this large also makes
// it join up what the last sample freed.
static bool create(struct heap *heap, const struct settings *settings) {
  (void)settings;
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  size_t bytes = heap_bytes_left(heap) + MIB;
  void *memory = malloc(bytes);
  if (!memory)
    return false;
  pages_advise_huge(memory, bytes, heap->internal->config.huge_pages);
  pages_fault_in(memory, bytes);
  free(memory);
  return true;
}

static word *allocate(struct heap *heap, word header) {
  struct manual *self = (struct manual *)heap;
  if (self->used_bytes + chunk_bytes(header) > heap_bytes_left(heap))
    return NULL;
  self->used_bytes += chunk_bytes(header);
  self->peak_bytes = size_max(self->peak_bytes, self->used_bytes);
  return malloc(header_words(header) * WORD_BYTES);
}

static void free_object(struct heap *heap, word *object) {
  struct manual *self = (struct manual *)heap;
  ASSERT(self->used_bytes >= chunk_bytes(*object));
  self->used_bytes -= chunk_bytes(*object);
  free(object);
}

// Frees what the roots still reach.
static void destroy(struct heap *heap) {
  struct reachable reached = heap_mark_reachable(heap);
  for (size_t i = 0; i < reached.count; i++)
    free(reached.objects[i]);
  free(reached.objects);
}

static size_t used_bytes(const struct heap *heap) {
  return ((const struct manual *)heap)->used_bytes;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  report->held_bytes = used_bytes(heap);
  report->footprint_bytes = ((const struct manual *)heap)->peak_bytes;
}

const struct collector malloc_collector = {
    .about = {"malloc", "the C library's allocator, with every object freed by hand"},
    .traits = TRAIT_OPAQUE,
    .state_bytes = sizeof(struct manual),
    .create = create,
    .destroy = destroy,
    .allocate = allocate,
    .free_object = free_object,
    .used_bytes = used_bytes,
    .report = report,
};
