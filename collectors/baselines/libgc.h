// libgc has one heap for a process, and that heap never shrinks. These functions start the library
// in a known state, and hold the usable part of its heap to a given size.
#pragma once

#include "collectors/runtime/team.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

// Before version 8.2, libgc cannot say how much memory its tables take, so no heap limit could be
// fair. It is then never started.
#define LIBGC_IS_USABLE (GC_VERSION_MAJOR * 100 + GC_VERSION_MINOR >= 802)

// Call it once. Afterwards libgc has no roots, and collects only when it is told to.
// `markers` counts the calling thread. The others are started now, and placed as a team's helpers.
void libgc_start(size_t markers, const struct cpu_list *cpus);
// Those others. There are fewer than were asked for if libgc could not start them.
struct helper_ids libgc_helpers(void);
void libgc_collect(void);
// Call it once before the next function.
void libgc_prepare_free_lists(void);
// Up to a block's worth of free cells, linked through their first words, or NULL if the heap is
// full. They are the caller's until the next collection.
void *libgc_free_list(size_t cell_bytes, bool pointer_free);

// Leaves `bytes` of faulted-in heap for objects. Call it while no object is live.
bool libgc_size_heap(size_t bytes, bool huge_pages);

// Whole blocks, which is as finely as libgc can say without a collection.
size_t libgc_used_bytes(void);
// All that libgc keeps beside its heap: block headers, mark bytes and the mark stack.
size_t libgc_table_bytes(void);
// The part of that by which the mark stack has grown. It doubles whenever it overflows.
size_t libgc_mark_stack_growth_bytes(void);
