// Lays a graph out in a heap, through the collector's own allocator.
#pragma once

#include "collectors/runtime/heap.h"
#include "workloads/graph.h"

// Fills `addresses`, which has room for every object. False if the heap is too small.
bool graph_build(const struct graph *graph, struct heap *heap, word **addresses);

// A tracing collector finds garbage itself. The others must be told: manual freeing of each dead
// object, and counting of each reference that the program drops.
struct release_list {
  word *objects;
  size_t count;
};

// Comes straight after graph_build. False if the arena has no room for the list.
bool release_list_create(struct release_list *list, const struct graph *graph, struct heap *heap,
                         word *const *addresses);
// Reclaims the graph's garbage, by whichever means the collector has, and leaves no work undone.
void graph_collect(struct heap *heap, const struct release_list *list);

// Passes the graph's own hot marks on to the collector.
void graph_mark_hot(const struct graph *graph, struct heap *heap, word *const *addresses);
