// This process's private, writable pages that are in memory: all the data that it has touched.
#pragma once

#include <stddef.h>

#define MAPPINGS_FILE "/proc/self/maps"

typedef void range_visitor(char *start, size_t bytes);

// Visits nothing if MAPPINGS_FILE cannot be read.
void resident_visit(range_visitor *visit);

// A fork leaves all of the parent's pages write-protected, even after the child has gone. This
// makes them writable again, so that no measured phase pays for it.
void refault_after_fork(void);
