// The live objects of a graph, in an order in which a tracing collector could meet them.
#pragma once

#include "workloads/graph.h"

enum tracing { TRACING_DEPTH_FIRST, TRACING_BREADTH_FIRST, TRACING_COUNT };

// The numbers of the graph's live objects, each once. The caller frees them.
uint32_t *tracing_order(const struct graph *graph, enum tracing tracing);
