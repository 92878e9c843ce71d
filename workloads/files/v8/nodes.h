// Turns the flat "nodes" and "edges" arrays of a V8 heap snapshot into a graph, a number at a time.
// Call these in the order they stand in.
#pragma once

#include <jansson.h>

#include "workloads/files/json_stream.h"
#include "workloads/files/v8/objects.h"

enum { MAX_COLUMNS = 64 };

enum edge_kind { EDGE_STRONG, EDGE_PROPERTY, EDGE_VARIABLE, EDGE_WEAK, EDGE_SHORTCUT };

// One of the arrays, seen as rows of the columns that snapshot.meta names.
struct v8_table {
  size_t column_count, type_column;
  size_t name_column; // past the last, if the rows have no names
  uint8_t *kinds;     // for each type, its enum node_kind or enum edge_kind
  size_t type_count;
  json_int_t promised_rows; // by the header, or -1
  size_t rows, filled;
  uint64_t row[MAX_COLUMNS];
};

struct v8_heap {
  struct graph *graph;
  struct v8_objects objects;
  struct v8_table nodes, edges;
  size_t size_column, edge_count_column, target_column;
  size_t owner;       // the node that the next edge belongs to
  size_t owner_edges; // how many of its edges have come
  uint64_t weak_edges, shortcut_edges;
};

// `header` is the value of the key "snapshot".
bool v8_heap_start(struct v8_heap *heap, const json_t *header, struct error *error);
bool v8_heap_add_node(struct v8_heap *heap, struct error *error); // from heap->nodes.row
bool v8_heap_end_nodes(struct v8_heap *heap, struct error *error);
bool v8_heap_add_edge(struct v8_heap *heap, struct error *error); // from heap->edges.row
bool v8_heap_end_edges(struct v8_heap *heap, struct properties *dropped, struct error *error);
void v8_heap_destroy(struct v8_heap *heap);

// True if the value completes the row.
static inline bool v8_table_put(struct v8_table *table, uint64_t value) {
  table->row[table->filled++] = value;
  if (table->filled < table->column_count)
    return false;
  table->filled = 0;
  table->rows++;
  return true;
}
