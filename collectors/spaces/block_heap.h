// The members of a struct collector that all heaps built on one block space have in common.
#pragma once

#include "collectors/spaces/blocks.h"

// The first member of the collector's own state.
struct block_heap {
  struct heap heap;
  struct block_space space;
  struct marker marker; // all zero if the collector never marks
};

word *block_heap_allocate(struct heap *heap, word header);
size_t block_heap_used_bytes(const struct heap *heap);
void block_heap_report(const struct heap *heap, size_t live_bytes, struct heap_report *report);
bool block_heap_holds(const struct heap *heap, const word *object);
