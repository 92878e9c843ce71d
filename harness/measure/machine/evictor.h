// Empties the caches, so that a phase starts cold.
#pragma once

#include "collectors/runtime/object.h"
#include "collectors/runtime/team.h"
#include "harness/measure/machine/resident.h"

struct evictor {
  range_visitor *flush; // NULL if the processor cannot
  word *memory;         // to read through, which pushes other things out
  size_t bytes;
  // The CPUs whose caches are emptied. The caller must be pinned to the first. With a count of 0,
  // which is how it is created, it is whichever the caller runs on.
  struct cpu_list cpus;
};

size_t evictor_bytes(void);
struct evictor evictor_create(void);
void evictor_destroy(struct evictor *evictor);
void evictor_run(const struct evictor *evictor);
