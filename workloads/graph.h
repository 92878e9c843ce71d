// What the readers, the builder and the verifier need of a graph. The graph itself is in
// api/gclab/parts/graph.h.
#pragma once

#include "base/error.h"
#include "collectors/runtime/object.h"
#include "gclab/parts/graph.h"

#define graph_object gclab_graph_object
#define object_numbers gclab_object_numbers

#define MAX_GRAPH_OBJECTS ((size_t)UINT32_MAX - 1)
// Of an object: the most fields, or the most raw bytes.
#define MAX_OBJECT_LENGTH ((size_t)1 << 31)

enum object_flag {
  OBJECT_RAW = 1 << 0,
  OBJECT_HOT = 1 << 1,
  // A walk from graph.starts does not enter it. It is a class, say, and would lead to everything.
  OBJECT_BARRED = 1 << 5,
  // graph_finish sets the rest.
  OBJECT_LIVE = 1 << 2,
  OBJECT_SHARED = 1 << 3, // a traversal may reach it more than once
  OBJECT_HELD = 1 << 4,   // dead, and no object refers to it
};

// The object that a field links to, if is_reference(field).
static inline size_t link_target(word field) {
  return (field >> 1) - 1;
}

// Prefetches the entry for the field's target, in a table that has a word for each object.
ALWAYS_INLINE void prefetch_for_link(const void *table, word field) {
  word link = field & ((field & 1) - 1); // an immediate becomes null, with no branch
  __builtin_prefetch((const void *)((uintptr_t)table + link_target(link) * WORD_BYTES));
}

// The same for a field some way past this one. It serves a loop over all the objects' fields.
ALWAYS_INLINE void prefetch_for_coming_link(const void *table, const struct graph *graph,
                                            const word *field) {
  enum { AHEAD = 48 };
  if (graph->fields + graph->field_count - field > AHEAD)
    prefetch_for_link(table, field[AHEAD]);
}

static inline word graph_header(const struct graph_object *object) {
  return object->flags & OBJECT_RAW ? header_for_bytes(object->length)
                                    : header_for_fields(object->length);
}

static inline size_t graph_object_bytes(const struct graph_object *object) {
  return header_words(graph_header(object)) * WORD_BYTES;
}

// NULL if it has none.
static inline const struct gclab_type *graph_type(const struct graph *graph, size_t object) {
  return object < graph->type_count ? graph->types[object] : NULL;
}

static inline size_t graph_entry_count(const struct graph *graph) {
  return graph->starts.count ?: graph->entry_count ?: graph->root_count;
}

// The object that is allocated in the given turn.
static inline size_t graph_allocated(const struct graph *graph, size_t turn) {
  return graph->order ? graph->order[turn] : turn;
}

static inline void object_numbers_add(struct object_numbers *numbers, size_t object) {
  numbers->items =
      memory_grow(numbers->items, &numbers->capacity, numbers->count + 1, sizeof *numbers->items);
  numbers->items[numbers->count++] = (uint32_t)object;
}

// Whether there is a root, and every root and link leads to an object.
bool graph_is_sound(const struct graph *graph, struct error *error);

// Works out what is live and shared, and the totals. Every link must lead to an object. It may be
// called again after a change.
void graph_finish(struct graph *graph);
// Adds roots to a finished graph until every object is live, and finishes it again.
void graph_root_orphans(struct graph *graph);
void graph_destroy(struct graph *graph);

// The objects that a walk from `starts` visits, and their bytes. Free their items.
struct object_numbers graph_walked_from(const struct graph *graph, struct object_numbers starts,
                                        size_t *bytes);

enum tracing { TRACING_DEPTH_FIRST, TRACING_BREADTH_FIRST, TRACING_COUNT };

// Lists the live objects in an order in which a tracing collector could meet them. From
// tracing_order.c.
void tracing_order(const struct graph *graph, enum tracing tracing, uint32_t *objects);
