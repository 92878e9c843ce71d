// Lays a graph out in a heap, through the collector's own allocator.
#pragma once

#include "collectors/runtime/mutator.h"
#include "workloads/contents.h"

// A new object with null fields, or NULL if the heap has no room. A shared object gets this parity.
ALWAYS_INLINE word *object_from_plan(struct heap *heap, const struct graph *graph, size_t index,
                                     word parity) {
  const struct graph_object *plan = &graph->objects[index];
  word header = graph_header(plan) | (plan->flags & OBJECT_SHARED ? HEADER_SHARED | parity : 0) |
                (plan->flags & OBJECT_BARRED ? HEADER_BARRED : 0);
  if (TRACED)
    header = gclab_with_type(header, graph_type(graph, index));
  word *object = gclab_heap_allocate_inline(heap, header, heap->limit);
  if (!object && !(object = heap_allocate(heap, header)))
    return NULL;
  object_initialise(object, header);
  for (size_t i = 0; header_is_raw(header) && i + 1 < header_words(header); i++)
    store(raw_words(object) + i, raw_content(plan->first_field, plan->length, i));
  return object;
}

// What the heap holds for a field of the graph.
ALWAYS_INLINE word field_in_heap(word field, word *const *addresses) {
  return is_reference(field) ? as_reference(addresses[link_target(field)]) : field;
}

// Fills `addresses`, which has room for every object. False if the heap is too small.
bool graph_build(const struct graph *graph, struct heap *heap, word **addresses);

// Objects that a measured phase will need, listed beforehand so that finding them is not measured.
struct object_list {
  word *objects;
  size_t count;
};

// A list refers to its objects as roots would, so that a counting collector does not free them
// before the measured phase lets go of them.
static inline void object_list_add(struct object_list *list, struct heap *heap, word *object) {
  list->objects[list->count] = 0;
  root_write(heap, list->objects + list->count++, as_reference(object));
}

// These two are called straight after graph_build, and return false if the arena has no room. A
// tracing collector finds garbage itself, but the others must be told of it. Freeing by hand needs
// a list of all the dead objects, and counting needs those that the program drops its references
// to.
bool graph_list_garbage(const struct graph *graph, struct heap *heap, word *const *addresses,
                        struct object_list *list);
bool graph_list_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                    struct object_list *list);
// Forgets what was hot in the last collection, and lists the hot objects where they are now.
void graph_renew_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                     struct object_list *hot);

// Reclaims the garbage, by whichever means the collector has, and leaves no work undone.
void graph_collect(struct heap *heap, const struct object_list *garbage);
void graph_mark_hot(struct heap *heap, const struct object_list *hot);
