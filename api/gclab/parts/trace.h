// How the traced build tells the cache model of an access. Only access.h calls these functions.
#pragma once

#include "gclab/parts/basics.h"

// What a collection is doing. STEP_OTHER stands for the program itself, allocation and barriers.
enum step { STEP_OTHER, STEP_MARK, STEP_SWEEP, STEP_COPY, STEP_UPDATE };

#ifdef GCLAB_TRACED
enum { GCLAB_IS_TRACED = 1 };
#else
enum { GCLAB_IS_TRACED = 0 };
#endif

// `as_lane` says that the native build moves the word as one lane of a vector. `value` is what was
// read or written, or 0 if that cannot be a reference or a header.
void gclab_trace_load(const void *address, bool as_lane, uintptr_t value);
void gclab_trace_store(const void *address, bool as_lane, uintptr_t value);
void gclab_trace_prefetch(const void *address);
void gclab_trace_step(enum step step);
