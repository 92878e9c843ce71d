// Checks a heap against its graph: it must have the same shape, sharing, immediates and raw bytes.
#pragma once

#include "collectors/runtime/heap.h"
#include "workloads/graph.h"

// The heap's roots must be the graph's. Fills `addresses`, which has room for every object, with
// where each live one is, and NULL for the rest. The error says what is wrong.
bool graph_verify(const struct graph *graph, struct heap *heap, word **addresses,
                  struct error *error);
