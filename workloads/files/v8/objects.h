// Once a snapshot has been read, this decides which of its nodes are objects on a collected heap,
// and how large they are. Some of that depends on names, which come last in the file.
#pragma once

#include "workloads/files/formats.h"
#include "workloads/files/text_list.h"

enum node_kind {
  NODE_ORDINARY,
  NODE_SYNTHETIC, // a group of roots
  NODE_NATIVE,    // on the heap or off it, as its name tells
  NODE_STRING,
  NODE_OBJECT, // it is named after its constructor
  NODE_HIDDEN,
  NODE_CODE,
  NODE_CLOSURE,
  NODE_NUMBER,
};

// A name is a place among the snapshot's strings.
#define NO_NAME ((uint32_t)INT32_MAX)
#define IS_VARIABLE ((uint32_t)1 << 31) // in a field's name

struct v8_node {
  uint32_t name;
  uint16_t type;
  uint8_t kind; // an enum node_kind
  bool is_global : 1;
  bool is_data : 1; // it is the context of a call, or a closure that has one
};

// What is kept of a string.
struct v8_string {
  const char *name; // the identifier at its start, with any "system / " before that
  bool is_whole;    // it has no more than that
  bool is_off_heap; // as the name of a native node
};

// Until v8_objects_finish, each node is an object of the graph whose `length` is its size in bytes.
struct v8_objects {
  struct v8_node *nodes;
  uint32_t *field_names; // beside graph.fields
  struct texts type_names;
  uint64_t *strings; // each one's place in `texts`, times 4, and its two flags
  struct text_list texts;
  size_t node_capacity, field_capacity, string_count, string_capacity;
  uint64_t off_heap_bytes;
};

// A string that the snapshot lacks is taken for the name of something off the heap.
static inline struct v8_string v8_string(const struct v8_objects *objects, uint32_t name) {
  if (name >= objects->string_count)
    return (struct v8_string){"", .is_off_heap = true};
  uint64_t entry = objects->strings[name];
  return (struct v8_string){objects->texts.text + entry / 4, entry & 2, entry & 1};
}

// "" unless the string is an identifier that a program may give a field.
static inline const char *v8_identifier(const struct v8_objects *objects, uint32_t name) {
  struct v8_string string = v8_string(objects, name);
  return string.is_whole && strcmp(string.name, "__proto__") != 0 ? string.name : "";
}

// Adds a node to the graph. Only a synthetic or a native one may exceed MAX_DUMPED_OBJECT_BYTES.
size_t v8_objects_add(struct v8_objects *objects, struct graph *graph, struct v8_node node,
                      uint64_t bytes);

static inline void v8_objects_add_field(struct v8_objects *objects, struct graph *graph,
                                        size_t target, uint32_t name) {
  if (UNLIKELY(graph->field_count == objects->field_capacity))
    objects->field_names = memory_grow(objects->field_names, &objects->field_capacity,
                                       graph->field_count + 1, sizeof name);
  objects->field_names[graph->field_count] = name;
  graph_append_field(graph, link_to(target));
}

// Takes the strings of the snapshot, in order.
void v8_objects_add_name(struct v8_objects *objects, const char *text, size_t length);
// Call it when every node has its references as fields.
void v8_objects_finish(struct v8_objects *objects, struct dump *dump);
void v8_objects_destroy(struct v8_objects *objects);

// The last steps of v8_objects_finish, in their order. The second, from types.c, forgets each name
// of a field that might be data.
void v8_add_variables(const struct v8_objects *objects, struct dump *dump);
void v8_set_types(const struct v8_objects *objects, struct graph *graph);
void v8_add_properties_of_variables(struct dump *dump);
