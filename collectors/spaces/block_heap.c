// The members of a struct collector that all heaps built on one block space have in common.
#include "collectors/spaces/blocks.h"

word *block_heap_allocate(struct heap *heap, word header) {
  return blocks_allocate(&((struct block_heap *)heap)->space, header_words(header));
}

size_t block_heap_used_bytes(const struct heap *heap) {
  return blocks_used_words(&((const struct block_heap *)heap)->space) * WORD_BYTES;
}

void block_heap_report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  (void)live_bytes;
  const struct block_heap *self = (const struct block_heap *)heap;
  blocks_report(&self->space, &self->marker, report);
}

bool block_heap_holds(const struct heap *heap, const word *object) {
  return blocks_hold(&((const struct block_heap *)heap)->space, object);
}
