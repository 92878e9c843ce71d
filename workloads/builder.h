// Lays a graph out in a heap, through the collector's own allocator.
#pragma once

#include "collectors/runtime/heap.h"
#include "workloads/graph.h"

// Fills `addresses`, which has room for every object. False if the heap is too small.
bool graph_build(const struct graph *graph, struct heap *heap, word **addresses);

// Objects that a measured phase will need, listed beforehand so that finding them is not measured.
struct object_list {
  word *objects;
  size_t count;
};

// These two are called straight after graph_build, and return false if the arena has no room. A
// tracing collector finds garbage itself, but the others must be told of it. Freeing by hand needs
// a list of all the dead objects, and counting needs those that the program drops its references
// to.
bool graph_list_garbage(const struct graph *graph, struct heap *heap, word *const *addresses,
                        struct object_list *list);
bool graph_list_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                    struct object_list *list);

// Reclaims the garbage, by whichever means the collector has, and leaves no work undone.
void graph_collect(struct heap *heap, const struct object_list *garbage);
void graph_mark_hot(struct heap *heap, const struct object_list *hot);
