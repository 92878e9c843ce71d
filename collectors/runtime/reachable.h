// A plain mark, for a heap whose objects lie anywhere in the C library's memory. It is never timed.
#pragma once

#include "collectors/runtime/heap.h"

struct reachable {
  word **objects; // the caller's to free
  size_t count, capacity;
};

// Sets HEADER_MARK in each object that the roots reach, and lists those objects.
struct reachable heap_mark_reachable(struct heap *heap);
