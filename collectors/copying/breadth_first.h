// What cheney.c and parallel_cheney.c need of each other.
#pragma once

#include "collectors/spaces/copier.h"

extern const struct copier parallel_breadth_first;

// Cheney's algorithm on one thread, which also serves a heap that is too small for chunks.
void copy_breadth_first(struct evacuation *shared, word *roots, size_t root_count);
