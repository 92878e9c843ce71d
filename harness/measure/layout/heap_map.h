// A picture of the heap as text, with one character for each of its equal cells.
#pragma once

#include "harness/measure/layout/layout.h"

enum { MOST_MAP_CELLS = 1024 };

// {"cell_bytes", "order", "hot"}. A cell without a live object is "." in both texts. In "order" a
// sampled live object of the cell gives "-" if it was never visited, and else 0-9a-z for its rank.
// "hot" has 0-9 for the hot share of the cell's live bytes, and is null if nothing is hot.
json_t *heap_map_json(const struct graph *graph, const struct placement *placement,
                      size_t heap_bytes);
