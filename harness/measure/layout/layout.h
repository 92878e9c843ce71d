// Figures about a heap's layout that need no cache: only where each object lies.
#pragma once

#include "harness/result/figures.h"
#include "workloads/graph.h"

// The figures always use these, whatever the model's geometry.
enum { LAYOUT_LINE_BYTES = 64, LAYOUT_PAGE_BYTES = 4096 };

#define NOT_PLACED UINT64_MAX
#define NOT_VISITED UINT32_MAX

// Both arrays go by the graph's objects.
struct placement {
  const uint64_t *offsets; // bytes from the heap's start, which starts a page; or NOT_PLACED
  const uint32_t *visits;  // the rank of the traversal's first visit, or NOT_VISITED
};

static inline bool is_placed_and_live(const struct graph *graph, const struct placement *placement,
                                      size_t object) {
  return graph->objects[object].flags & OBJECT_LIVE && placement->offsets[object] != NOT_PLACED;
}

// It needs no visits.
const char *layout_fingerprint(const struct graph *graph, const struct placement *placement);
struct layout_figures layout_measure(const struct graph *graph, const struct placement *placement);

// A picture of the heap as text, with one character for each of its equal cells.

enum { MOST_MAP_CELLS = 1024 };

// A cell without a live object is "." in both texts. In `order`, one live object is drawn by lot to
// stand for the cell: it gives "-" if it was never visited, and else 0-9a-z for how late it was.
// `hot` has 0-9 for the hot share of the cell's live bytes, and is NULL if nothing is hot.
struct heap_map heap_map_draw(const struct graph *graph, const struct placement *placement,
                              size_t heap_bytes);
