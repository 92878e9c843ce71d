// A picture of the heap as text, with one character for each of its equal cells.
#pragma once

#include "harness/measure/layout/layout.h"

enum { MOST_MAP_CELLS = 1024 };

// A cell without a live object is "." in both texts. In `order`, one live object is drawn by lot to
// stand for the cell: it gives "-" if it was never visited, and else 0-9a-z for how late it was.
// `hot` has 0-9 for the hot share of the cell's live bytes, and is NULL if nothing is hot.
struct heap_map heap_map_draw(const struct graph *graph, const struct placement *placement,
                              size_t heap_bytes);
