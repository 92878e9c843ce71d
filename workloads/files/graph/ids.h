// Turns a graph file's ids into links. An id may be used before its object comes, so all are kept
// as text until the file has been read.
#pragma once

#include "workloads/files/text_list.h"
#include "workloads/graph.h"

// The ids, in the order of the file.
struct ids {
  struct text_list objects; // after each id comes its object's number, as a uint32_t
  struct text_list targets; // one for each field that is a link
  struct text_list roots;
  size_t root_count;
};

void ids_add_object(struct ids *ids, const char *id, size_t length, uint32_t number);

// Points each link at its target, and adds the roots. It fails at a repeated id, or at one that no
// object has.
bool ids_resolve(const struct ids *ids, struct graph *graph, struct error *error);

// Names the graph's objects. The graph takes over the text of `objects`.
void ids_hand_over(const struct ids *ids, struct graph *graph);
