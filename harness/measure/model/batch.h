// The model works on a buffer of accesses at a time, with one tight pass for each job.
#pragma once

#include "base/base.h"
#include "collectors/runtime/trace.h"

// An access is the number of its line, with two flags above it.
enum { LINE_BITS = 30 };
#define LINE_MASK (((uint32_t)1 << LINE_BITS) - 1)
#define IS_PREFETCH ((uint32_t)1 << LINE_BITS)
#define NEEDS_WALK ((uint32_t)2 << LINE_BITS) // see fills.h
#define NO_ACCESS UINT32_MAX

// A pass may read or overwrite this many entries beyond a batch's count.
enum { BATCH_PADDING = 16 };

// In program order.
struct access_batch {
  uint32_t accesses[TRACE_CAPACITY + BATCH_PADDING];
  size_t count;
};

// Finds a cache's misses among its accesses, going through both in order. Nothing enters a cache
// between two misses, so the next miss is the first access to its line since the miss before.
ALWAYS_INLINE bool is_next_miss(const struct access_batch *misses, size_t next, uint32_t line) {
  return (next < misses->count) & ((misses->accesses[next] & LINE_MASK) == line);
}

// How addresses become lines. They are numbered from the arena's base, but for a gap before its
// upper part, so that this starts at the same line in any arena. Otherwise the sets of a work list
// would depend on the arena's size, and so on the other cases of a run.
struct numbering {
  uintptr_t base;
  unsigned line_shift;
  uint32_t lower_lines, all_lines; // without the gap
  uint32_t gap_lines;
};
