// Adds the items of a graph file's "objects" to the graph. Their links are left for ids_resolve.
#pragma once

#include "workloads/files/graph/ids.h"
#include "workloads/files/graph/values.h"

struct object_reader {
  struct graph *graph;
  struct ids *ids;
  struct error *error;

  // Of the last object:
  struct keys keys;
  size_t id_start; // in ids->objects
};

// The depth is 0 for an item's own brackets.
bool objects_take_token(struct object_reader *reader, struct token token, size_t depth);

// Takes ", OBJECT" again and again, and returns where it stopped: before the first one that is
// faulty, incomplete or not plain (see plain.h).
const uint8_t *objects_take_plain(struct object_reader *reader, const uint8_t *at,
                                  const uint8_t *end);
