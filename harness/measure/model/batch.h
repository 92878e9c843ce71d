// The model works on a buffer of accesses at a time, with one tight pass for each job.
#pragma once

#include "base/base.h"
#include "collectors/runtime/trace.h"

// An access is the number of its line, with a flag above it.
enum { LINE_BITS = 30 };
#define LINE_MASK (((uint32_t)1 << LINE_BITS) - 1)
#define IS_PREFETCH ((uint32_t)1 << LINE_BITS)
#define NO_ACCESS UINT32_MAX

// A pass may read or overwrite up to BATCH_PADDING entries beyond a batch's count.
enum { BATCH_PADDING = 16, BATCH_ROOM = TRACE_CAPACITY + BATCH_PADDING };

// A vector that straddles two of the real processor's lines is slow to load and store.
enum { HOST_LINE_BYTES = 64 };
#define VECTOR_ALIGNED _Alignas(HOST_LINE_BYTES)

// In program order.
struct access_batch {
  VECTOR_ALIGNED uint32_t accesses[BATCH_ROOM];
  size_t count;
};

// Some of a batch's accesses, such as those that missed in a cache.
struct selection {
  struct access_batch batch;
  uint32_t positions[BATCH_ROOM]; // where each stands in the whole batch
};

// How addresses become lines. They are numbered from the arena's base, but for a gap before its
// upper part, so that this starts at the same line in any arena. Otherwise the sets of a work list
// would depend on the arena's size, and so on the other cases of a run.
struct numbering {
  uintptr_t base;
  unsigned line_shift;
  uint32_t lower_lines, all_lines; // without the gap
  uint32_t gap_lines;
};
