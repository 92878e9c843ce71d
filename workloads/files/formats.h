// A reader for each format. It consumes the whole input, and its error gives the place and cause.
#pragma once

#include "base/file_source.h"
#include "base/id_map.h"
#include "workloads/files/input.h"
#include "workloads/graph.h"

// Of a heap dump's object. It is also the most that the graph allows a raw object.
#define MAX_DUMPED_OBJECT_BYTES MAX_OBJECT_LENGTH

// Some objects. An item may be null.
struct links {
  word *items;
  size_t count, capacity;
};

static inline void links_add(struct links *links, word link) {
  links->items = memory_grow(links->items, &links->capacity, links->count + 1, WORD_BYTES);
  links->items[links->count++] = link;
}

// A static field, a global, or a variable of a module.
struct variable {
  const char *name;
  word value;
  // Only for a static field: a link to its class, and its place in graph.fields.
  word java_class;
  size_t field;
};

struct dump {
  const char *wanted_name;   // from which walks are to start, or NULL
  bool soft_is_weak;         // for the reader to obey
  struct graph graph;        // the reader fills it, but does not finish it
  struct properties dropped; // counts of what the reader left out
  // For each cause, the objects that it would explain if no root reaches them.
  struct links suspects[ORPHAN_CAUSES];
  struct {
    LIST_OF(struct variable);
  } variables;                  // Java's are in the order in which they are to become roots
  struct links root_holders;    // objects whose fields stand for roots
  struct texts full_names;      // of Java's classes, with their packages
  struct id_map supertypes;     // from one type's address to another's
  struct number original_bytes; // as in struct file_source
};

// These look at the start of the input, and consume nothing.
bool hprof_recognise(struct input *input);
bool v8_recognise(struct input *input);
bool json_graph_recognise(struct input *input);

bool hprof_read(struct input *input, struct dump *dump, struct error *error);
bool v8_read(struct input *input, struct dump *dump, struct error *error);
bool json_graph_read(struct input *input, struct dump *dump, struct error *error);

// For readers that learn an object's fields one by one.
static inline void graph_append_field(struct graph *graph, word field) {
  if (UNLIKELY(graph->field_count == graph->field_capacity))
    graph->fields =
        memory_grow(graph->fields, &graph->field_capacity, graph->field_count + 1, WORD_BYTES);
  graph->fields[graph->field_count++] = field;
}

static inline void record_dropped(struct properties *dropped, const char *what, uint64_t count) {
  if (count)
    property_set_number(dropped, what, known_count(count));
}
