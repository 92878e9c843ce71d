// A graph is the plan of a heap, and knows no collector. Generators and file readers make one, the
// builder lays it out through any collector, and the verifier checks the heap against it.
// Objects are numbered from 0 in the order they were added.
#pragma once

#include "gclab/parts/type.h"

struct gclab_graph_object {
  uint64_t first_field : 56; // its place in graph.fields or, if raw, the seed of its bytes
  uint64_t flags : 8;
  uint32_t field_count; // in graph.fields
  uint32_t length;      // raw bytes, or fields in the heap; those past field_count are null
};

// Some of a graph's objects.
struct gclab_object_numbers {
  uint32_t *items;
  size_t count, capacity;
};

// All arrays come from malloc, and a reader may fill them itself. A field is null, an immediate (as
// in object.h) or a link.
struct graph {
  struct gclab_graph_object *objects;
  size_t object_count, object_capacity;
  word *fields;
  size_t field_count, field_capacity;
  uint32_t *roots;
  size_t root_count, root_capacity;
  size_t entry_count; // traversals start from this many leading roots; 0 stands for all
  struct gclab_object_numbers starts; // or from these live objects, if there are any
  // A generator sets this to have a root added for every live object, once their order is settled.
  bool roots_follow_allocation;
  uint32_t *order; // the objects in allocation order; NULL if that is their own order
  const struct gclab_type **types; // of the first type_count objects; any may be NULL
  size_t type_count, type_capacity;
  char **ids;    // a name for each object, or NULL
  char *id_text; // the block that holds the names from a file

  word *keys, *training_keys; // what a look-up traversal looks for
  size_t key_count;
  uint64_t walk_seed; // from which a shuffled walk draws its order

  // graph_finish sets these. Bytes are in the base object format.
  size_t bytes, live_objects, live_bytes, edges;
};

static inline word link_to(size_t object) {
  return (word)(object + 1) << 1;
}

static inline word *graph_fields(const struct graph *graph, size_t object) {
  return graph->fields + graph->objects[object].first_field;
}

// These return the new object's number. Its fields start as null. Adding moves graph_fields.
size_t graph_add(struct graph *graph, size_t field_count);
size_t graph_add_raw(struct graph *graph, size_t bytes, uint64_t seed);
// Returns `object`.
size_t gclab_set_type(struct graph *graph, size_t object, const struct gclab_type *type);
void graph_add_root(struct graph *graph, size_t object);
