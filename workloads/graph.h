// A graph is the plan of a heap, and knows no collector. Generators and file readers make one, the
// builder lays it out through any collector, and the verifier checks the heap against it.
#pragma once

#include "base/error.h"
#include "collectors/runtime/object.h"

// Objects are numbered from 0 in the order they were added.
#define MAX_GRAPH_OBJECTS ((size_t)UINT32_MAX - 1)
// Of an object: the most fields, or the most raw bytes.
#define MAX_OBJECT_LENGTH ((size_t)1 << 31)

enum object_flag {
  OBJECT_RAW = 1 << 0,
  OBJECT_HOT = 1 << 1,
  // graph_finish sets the rest.
  OBJECT_LIVE = 1 << 2,
  OBJECT_SHARED = 1 << 3, // a traversal may reach it more than once
  OBJECT_HELD = 1 << 4,   // dead, and no object refers to it
};

struct graph_object {
  uint64_t first_field : 56; // its place in graph.fields or, if raw, the seed of its bytes
  uint64_t flags : 8;
  uint32_t field_count; // in graph.fields
  uint32_t length;      // raw bytes, or fields in the heap; those past field_count are null
};

// All arrays come from malloc, and a reader may fill them itself. A field is null, an immediate (as
// in object.h) or a link.
struct graph {
  struct graph_object *objects;
  size_t object_count, object_capacity;
  word *fields;
  size_t field_count, field_capacity;
  uint32_t *roots;
  size_t root_count, root_capacity;
  size_t entry_count; // traversals start from this many leading roots; 0 stands for all
  // A generator sets this to have a root added for every live object, once their order is settled.
  bool roots_follow_allocation;
  uint32_t *order; // the objects in allocation order; NULL if that is their own order
  char **ids;      // a name for each object, or NULL

  word *keys, *training_keys; // what a look-up traversal looks for
  size_t key_count;
  uint64_t walk_seed; // from which a shuffled walk draws its order

  // graph_finish sets these. Bytes are in the base object format.
  size_t bytes, live_objects, live_bytes, edges;
};

static inline word link_to(size_t object) {
  return (word)(object + 1) << 1;
}

// The object that a field links to, if is_reference(field).
static inline size_t link_target(word field) {
  return (field >> 1) - 1;
}

static inline word *graph_fields(const struct graph *graph, size_t object) {
  return graph->fields + graph->objects[object].first_field;
}

static inline word graph_header(const struct graph_object *object) {
  return object->flags & OBJECT_RAW ? header_for_bytes(object->length)
                                    : header_for_fields(object->length);
}

static inline size_t graph_object_bytes(const struct graph_object *object) {
  return header_words(graph_header(object)) * WORD_BYTES;
}

static inline size_t graph_entry_count(const struct graph *graph) {
  return graph->entry_count ? graph->entry_count : graph->root_count;
}

// The object that is allocated in the given turn.
static inline size_t graph_allocated(const struct graph *graph, size_t turn) {
  return graph->order ? graph->order[turn] : turn;
}

// These return the new object's number. Its fields start as null. Adding moves graph_fields.
size_t graph_add(struct graph *graph, size_t field_count);
size_t graph_add_raw(struct graph *graph, size_t bytes, uint64_t seed);
void graph_add_root(struct graph *graph, size_t object);

// Whether there is a root, and every root and link leads to an object.
bool graph_is_sound(const struct graph *graph, struct error *error);

// Works out what is live and shared, and the totals. Every link must lead to an object. It may be
// called again after a change.
void graph_finish(struct graph *graph);
// Adds roots to a finished graph until every object is live, and finishes it again.
void graph_root_orphans(struct graph *graph);
void graph_destroy(struct graph *graph);
