// Adds the items of a graph file's "objects" to the graph. Their links are left for ids_resolve.
#pragma once

#include "base/values.h"
#include "workloads/files/graph/ids.h"
#include "workloads/files/graph/values.h"

struct object_reader {
  struct graph *graph;
  struct ids *ids;
  struct error *error;
  struct texts type_names;
  struct {
    LIST_OF(struct gclab_type *);
  } types;               // beside their names
  struct text_list name; // room for one name

  // Of the last object:
  struct keys keys;
  size_t id_start; // in ids->objects
};

// The depth is 0 for an item's own brackets.
bool objects_take_token(struct object_reader *reader, struct token token, size_t depth);

// Names the fields of the small types, once all objects have come, and frees what the reader holds.
void objects_finish(struct object_reader *reader);

// Takes ", OBJECT" again and again, and returns where it stopped: before the first one that is
// faulty, incomplete or not plain (see plain.h).
const uint8_t *objects_take_plain(struct object_reader *reader, const uint8_t *at,
                                  const uint8_t *end);
