// Ages a heap as a running program does: some live objects are replaced by new ones with the same
// contents. The graph stays the same, and only the places of its objects change.
#pragma once

#include "workloads/paths.h"

struct ageing_step {
  // In the order in which their successors are allocated. That is random, since a program does not
  // replace objects by where they lie.
  struct object_numbers replaced;
  struct field_places writes; // the successors' fields, and all that must lead to a successor
};

// It is worked out once, so that every collector's heap ages in the same way, and quickly.
struct ageing {
  struct field_places paths; // to all the live objects
  struct ageing_step *steps;
  size_t step_count;
};

// Each step replaces that share of the live objects, which are drawn from the graph's seed.
struct ageing ageing_plan(const struct graph *graph, size_t step_count, double share);
void ageing_destroy(struct ageing *ageing);

// Allocates the successors, with no collection, and makes every root and live field refer to them.
// `addresses` is kept up to date. `parity` is the traversal's. `garbage` is the list from
// graph_list_garbage, which gets the replaced objects. False if the heap is too small.
bool graph_replace(const struct graph *graph, const struct ageing_step *step, struct heap *heap,
                   word **addresses, word parity, struct object_list *garbage);
