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
  int64_t settling_ns; // for evictor_settle
};

size_t evictor_bytes(void);
struct evictor evictor_create(void);
void evictor_destroy(struct evictor *evictor);
void evictor_run(const struct evictor *evictor);

// After a burst of traffic to memory, some processors read it faster for several milliseconds,
// whatever is in the caches. This waits for that to pass, without letting the processor sleep.
void evictor_settle(const struct evictor *evictor);
// How long to wait after the collection of so many bytes.
int64_t evictor_settling_ns(size_t live_bytes);
