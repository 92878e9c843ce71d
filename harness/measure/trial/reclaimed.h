// How much of a graph's garbage a collection has made room for again.
#pragma once

#include "collectors/runtime/heap.h"
#include "workloads/graph.h"

// Allocates the dead objects again, in their first order and with no collection, and returns the
// share of their bytes that fit in the memory that the heap used before it was collected. That was
// `used_bytes_before`. NAN if the graph has no garbage. Afterwards the heap is fit only to be
// destroyed. `addresses` has room for every object, and is overwritten.
double reclaimed_share(const struct graph *graph, struct heap *heap, size_t used_bytes_before,
                       word **addresses);
