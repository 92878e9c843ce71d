#include "workloads/graph.h"

#include <stdlib.h>

struct listing {
  uint32_t *objects;
  size_t count;
  bool *is_listed;
};

// Returns false if the object was in the list already.
static bool list_once(struct listing *listing, size_t object) {
  if (listing->is_listed[object])
    return false;
  listing->is_listed[object] = true;
  listing->objects[listing->count++] = (uint32_t)object;
  return true;
}

// The list is its own queue, as to-space is in Cheney's algorithm.
static void list_breadth_first(const struct graph *graph, struct listing *listing) {
  for (size_t i = 0; i < graph->root_count; i++)
    list_once(listing, graph->roots[i]);
  for (size_t scan = 0; scan < listing->count; scan++) {
    size_t object = listing->objects[scan];
    for (size_t i = 0; i < graph->objects[object].field_count; i++)
      if (is_reference(graph_fields(graph, object)[i]))
        list_once(listing, link_target(graph_fields(graph, object)[i]));
  }
}

// The first root and the first field are pushed last, so they are followed first.
static void list_depth_first(const struct graph *graph, struct listing *listing) {
  uint32_t *stack = memory_resize(NULL, graph->edges + graph->root_count + 1, sizeof *stack);
  size_t depth = 0;
  for (size_t i = graph->root_count; i > 0; i--)
    stack[depth++] = graph->roots[i - 1];
  while (depth > 0) {
    size_t object = stack[--depth];
    if (!list_once(listing, object))
      continue;
    for (size_t i = graph->objects[object].field_count; i > 0; i--)
      if (is_reference(graph_fields(graph, object)[i - 1]))
        stack[depth++] = (uint32_t)link_target(graph_fields(graph, object)[i - 1]);
  }
  free(stack);
}

void tracing_order(const struct graph *graph, enum tracing tracing, uint32_t *objects) {
  struct listing listing = {.objects = objects,
                            .is_listed = memory_zeroed(graph->object_count, sizeof(bool))};
  if (tracing == TRACING_DEPTH_FIRST)
    list_depth_first(graph, &listing);
  else
    list_breadth_first(graph, &listing);
  free(listing.is_listed);
}
