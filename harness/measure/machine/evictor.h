// Empties the caches, so that a phase starts cold.
#pragma once

#include "collectors/runtime/object.h"
#include "harness/measure/machine/resident.h"

struct evictor {
  range_visitor *flush; // NULL if the processor cannot
  word *memory;         // to read through, which pushes other things out
  size_t bytes;
};

size_t evictor_bytes(void);
struct evictor evictor_create(void);
void evictor_destroy(struct evictor *evictor);
void evictor_run(const struct evictor *evictor);
