// Ages a heap as a running program does: some live objects are replaced by new ones with the same
// contents. The graph stays the same, and only the places of its objects change.
#pragma once

#include "workloads/builder.h"

// The objects that one step of ageing replaces, in the order in which their successors are
// allocated. That order is random, since a program does not replace objects by where they lie.
struct replacement {
  uint32_t *objects; // from malloc
  size_t count;
};

// Picks that share of the live objects. They depend only on the graph, its seed and the step.
struct replacement replacement_draw(const struct graph *graph, double share, size_t step);

// Finds each live object of a collected heap by reading it as a program would, through any load
// barrier. The other addresses become NULL.
void graph_locate(const struct graph *graph, struct heap *heap, word **addresses);

// Allocates the successors, with no collection, and makes every root and live field refer to them.
// `addresses` is kept up to date. `parity` is the traversal's. `garbage` is the list from
// graph_list_garbage, which gets the replaced objects. False if the heap is too small.
bool graph_replace(const struct graph *graph, struct heap *heap, word **addresses,
                   struct replacement replacement, word parity, struct object_list *garbage);
