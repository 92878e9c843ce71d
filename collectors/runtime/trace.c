#define TRACE_LINKAGE // see trace.h
#include "collectors/runtime/trace.h"

#include <string.h>

struct trace trace = {.cursor = trace.buffer.entries};

void trace_flush(void) {
  size_t count = (size_t)(trace.cursor - trace.buffer.entries);
  if (trace.listener)
    trace.listener(trace.context, &trace.buffer, count, trace.step);
  if (trace.buffer.has_keys)
    memset(trace.buffer.keys, 0, count * sizeof *trace.buffer.keys);
  trace.buffer.has_keys = false;
  trace.cursor = trace.buffer.entries;
}

uintptr_t *trace_flush_full(void) {
  trace.cursor = trace.buffer.entries + TRACE_CAPACITY;
  trace_flush();
  if (trace.end_turn)
    trace.end_turn();
  return trace.cursor;
}

// A flush starts the buffer again, which would make a short turn a long one.
void gclab_trace_step(enum step step) {
  if (step != trace.step && !trace.turn_lengths)
    trace_flush();
  trace.step = step;
}
