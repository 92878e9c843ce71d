// The stream of addresses from the traced build to whoever listens, which is the cache model.
#pragma once

#include "base/basics.h"

// What a collection is doing. STEP_OTHER stands for the program itself, allocation and barriers.
enum step { STEP_OTHER, STEP_MARK, STEP_SWEEP, STEP_COPY, STEP_UPDATE, STEP_COUNT };

enum { TRACE_CAPACITY = 2048 };

// An entry is an address with its low bit replaced: set for a software prefetch.
#define TRACE_PREFETCH ((uintptr_t)1)

struct trace {
  uintptr_t *cursor;
  enum step step; // of every buffered entry
  void (*listener)(void *context, const uintptr_t *entries, size_t count, enum step step);
  void *context;
  uintptr_t entries[TRACE_CAPACITY];
};

extern struct trace trace;

// Hands the buffered entries to the listener, or drops them if there is none.
void trace_flush(void);
void trace_step(enum step step);

// trace_flush for a full buffer. Returns the new cursor.
__attribute__((cold)) uintptr_t *trace_flush_full(void);

// The cursor is stored last on both paths, so that the next append finds it in a register.
ALWAYS_INLINE void trace_append(uintptr_t entry) {
  uintptr_t *cursor = trace.cursor;
  *cursor++ = entry;
  if (UNLIKELY(cursor == trace.entries + TRACE_CAPACITY))
    cursor = trace_flush_full();
  trace.cursor = cursor;
}

static inline void trace_access(const void *address) {
  trace_append((uintptr_t)address & ~TRACE_PREFETCH);
}

static inline void trace_prefetch(const void *address) {
  trace_append((uintptr_t)address | TRACE_PREFETCH);
}
