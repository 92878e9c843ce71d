// The stream of accesses from the traced build to whoever listens, which is the cache model.
#pragma once

#include "base/basics.h"
#include "gclab/parts/trace.h"

#define trace_prefetch gclab_trace_prefetch
#define trace_step gclab_trace_step
#define STEP_COUNT (STEP_UPDATE + 1)

// gclab's own code inlines these functions, but a loaded file cannot see the buffer and has to call
// them. GNU C's `extern inline` only ever inlines. trace.c leaves `extern` out, and so it holds the
// copies that are called.
#ifndef TRACE_LINKAGE
#define TRACE_LINKAGE extern
#endif
#define TRACE_INLINE TRACE_LINKAGE inline __attribute__((gnu_inline, always_inline))

enum { TRACE_CAPACITY = 2048 };

// An entry is the address of a word, with these flags in its low bits. A load has neither of the
// first two.
#define TRACE_PREFETCH ((uintptr_t)1)
#define TRACE_STORE ((uintptr_t)2)
#define TRACE_LANE ((uintptr_t)4) // the native build moves this word as one lane of a vector
#define TRACE_FLAGS ((uintptr_t)7)

TRACE_INLINE bool trace_is_load(uintptr_t entry) {
  return !(entry & (TRACE_PREFETCH | TRACE_STORE));
}

// Beside each load or store stands its value, or 0 if that cannot be a reference or a header.
struct trace_buffer {
  uintptr_t entries[TRACE_CAPACITY], values[TRACE_CAPACITY];
  uintptr_t keys[TRACE_CAPACITY]; // from trace_key, and otherwise 0
  bool has_keys;
};

struct trace {
  uintptr_t *cursor;
  enum step step;              // of every buffered entry
  size_t thread;               // likewise; 0 is the program's
  void (*end_turn)(void);      // called after a full buffer, while threads take turns
  struct random *turn_lengths; // if set, turns end at random; there must then be no listener
  void (*listener)(void *context, const struct trace_buffer *buffer, size_t count, enum step step);
  void *context;
  bool omits_prefetches; // for a comparison with a simulator that ignores them
  struct trace_buffer buffer;
};

extern struct trace trace;

// Hands the buffered entries to the listener, or drops them if there is none.
void trace_flush(void);

// trace_flush for a full buffer. Returns the new cursor.
__attribute__((cold)) uintptr_t *trace_flush_full(void);

// The cursor is stored last on both paths, so that the next append finds it in a register.
TRACE_INLINE void trace_append(const void *address, uintptr_t flags, uintptr_t value) {
  uintptr_t *cursor = trace.cursor;
  if (!(flags & TRACE_PREFETCH))
    trace.buffer.values[cursor - trace.buffer.entries] = value;
  *cursor++ = ((uintptr_t)address & ~TRACE_FLAGS) | flags;
  if (UNLIKELY(cursor == trace.buffer.entries + TRACE_CAPACITY))
    cursor = trace_flush_full();
  trace.cursor = cursor;
}

// Says that the next access is to a table, at a place that is worked out from this object's
// address.
static inline void trace_key(const void *object) {
  trace.buffer.keys[trace.cursor - trace.buffer.entries] = (uintptr_t)object;
  trace.buffer.has_keys = true;
}

// A load whose value is of no interest.
static inline void trace_access(const void *address) {
  trace_append(address, 0, 0);
}

TRACE_INLINE void gclab_trace_load(const void *address, bool as_lane, uintptr_t value) {
  trace_append(address, as_lane ? TRACE_LANE : 0, value);
}

TRACE_INLINE void gclab_trace_store(const void *address, bool as_lane, uintptr_t value) {
  trace_append(address, TRACE_STORE | (as_lane ? TRACE_LANE : 0), value);
}

TRACE_INLINE void gclab_trace_prefetch(const void *address) {
  if (!trace.omits_prefetches)
    trace_append(address, TRACE_PREFETCH, 0);
}
