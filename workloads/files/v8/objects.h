// Once a snapshot has been read, this decides which of its nodes are objects on a collected heap,
// and how large they are. Some of that depends on names, which come last in the file.
#pragma once

#include "workloads/files/formats.h"

enum node_kind {
  NODE_ORDINARY,
  NODE_SYNTHETIC, // a group of roots
  NODE_NATIVE,    // on the heap or off it, as its name tells
  NODE_STRING,
  NODE_NUMBER,
};

// Until v8_objects_finish, each node is an object of the graph whose `length` is its size in bytes.
struct v8_objects {
  uint8_t *kinds; // for each node
  size_t kind_capacity;
  struct native_node {
    uint64_t name; // its place among the strings
    size_t number;
  } * natives;
  size_t native_count, native_capacity;
  bool *name_is_off_heap; // for each string
  size_t name_count, name_capacity;
  uint64_t off_heap_bytes;
};

// Adds a node to the graph. Only a synthetic or a native one may exceed MAX_DUMPED_OBJECT_BYTES.
size_t v8_objects_add(struct v8_objects *objects, struct graph *graph, enum node_kind kind,
                      uint64_t name, uint64_t bytes);
// Takes the strings of the snapshot, in order.
void v8_objects_add_name(struct v8_objects *objects, const char *text, size_t length);
// Call it when every node has its references as fields.
void v8_objects_finish(struct v8_objects *objects, struct dump *dump);
void v8_objects_destroy(struct v8_objects *objects);
