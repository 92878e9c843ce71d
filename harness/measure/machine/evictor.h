// Puts memory and the caches into the same state before each measurement.
#pragma once

#include "collectors/runtime/object.h"
#include "collectors/runtime/team.h"

#include "base/base.h"

// Flushing lines from every level of cache. Only x86-64 has these.
bool can_flush_lines(void);
void flush_lines(char *start, size_t bytes);

// This process's private, writable pages that are in memory: all the data that it has touched.

#define MAPPINGS_FILE "/proc/self/maps"

typedef void range_visitor(char *start, size_t bytes);

struct ranges {
  LIST_OF(struct range {
    char *start;
    size_t bytes;
  });
};

// Leaves out the whole pages of the `spared` ranges, which must go by rising address. Visits
// nothing if MAPPINGS_FILE cannot be read.
void resident_visit(range_visitor *visit, struct ranges spared);

// A fork leaves all of the parent's pages write-protected, even after the child has gone. This
// makes them writable again, so that no measured phase pays for it.
void refault_after_fork(void);

// Empties the caches, so that a phase starts cold.

struct evictor {
  range_visitor *flush; // NULL if the processor cannot
  word *memory;         // to read through, which pushes other things out
  size_t bytes;
  // The CPUs whose caches are emptied. The caller must be pinned to the first. With a count of 0,
  // which is how it is created, it is whichever the caller runs on.
  struct cpu_list cpus;
  struct ranges spared;
  int64_t settling_ns; // for evictor_settle
};

size_t evictor_bytes(void);
struct evictor evictor_create(void);
void evictor_destroy(struct evictor *evictor);
void evictor_run(const struct evictor *evictor);
// Saves the time of flushing memory that is never freed, and that no measured phase touches.
void evictor_spare(struct evictor *evictor, struct range range);

// After a burst of traffic to memory, some processors read it faster for several milliseconds,
// whatever is in the caches. This waits for that to pass, without letting the processor sleep.
void evictor_settle(const struct evictor *evictor);
// How long to wait after the collection of so many bytes.
int64_t evictor_settling_ns(size_t live_bytes);

// A child process inherits the free chunks that its parent left scattered over malloc's heap. The
// `malloc` collector would put its first objects in those, so its layout would depend on what the
// parent had done before, such as how many cases it had saved.

// Takes every such chunk for good, and returns the part of malloc's heap in which there is now
// none. It does nothing useful if malloc is not glibc's, and no harm.
struct range malloc_holes_fill(void);
