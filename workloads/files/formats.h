// A reader for each format. It consumes the whole input, fills an empty graph but does not finish
// it, and counts what it leaves out in the object `dropped`. Its error gives the place and cause.
#pragma once

#include <jansson.h>

#include "workloads/files/input.h"
#include "workloads/graph.h"

// Of a heap dump's object. It is also the most that the graph allows a raw object.
#define MAX_DUMPED_OBJECT_BYTES MAX_OBJECT_LENGTH

// These look at the start of the input, and consume nothing.
bool hprof_recognise(struct input *input);
bool v8_recognise(struct input *input);
bool json_graph_recognise(struct input *input);

bool hprof_read(struct input *input, struct graph *graph, json_t *dropped, struct error *error);
bool v8_read(struct input *input, struct graph *graph, json_t *dropped, struct error *error);
bool json_graph_read(struct input *input, struct graph *graph, json_t *dropped,
                     struct error *error);

// For readers that learn an object's fields one by one.
static inline void graph_append_field(struct graph *graph, word field) {
  if (UNLIKELY(graph->field_count == graph->field_capacity))
    graph->fields =
        memory_grow(graph->fields, &graph->field_capacity, graph->field_count + 1, WORD_BYTES);
  graph->fields[graph->field_count++] = field;
}

static inline void record_dropped(json_t *dropped, const char *what, uint64_t count) {
  if (count)
    json_object_set_new(dropped, what, json_integer((json_int_t)count));
}

// Puts "offset N" before the error's message, and returns false.
bool fail_at_offset(const struct input *input, uint64_t offset, struct error *error);
