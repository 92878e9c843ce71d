#include "collectors/runtime/trace.h"

struct trace trace = {.cursor = trace.buffer.entries};

void trace_flush(void) {
  if (trace.listener)
    trace.listener(trace.context, &trace.buffer, (size_t)(trace.cursor - trace.buffer.entries),
                   trace.step);
  trace.cursor = trace.buffer.entries;
}

uintptr_t *trace_flush_full(void) {
  trace.cursor = trace.buffer.entries + TRACE_CAPACITY;
  trace_flush();
  if (trace.end_turn)
    trace.end_turn();
  return trace.cursor;
}

void trace_step(enum step step) {
  if (step != trace.step)
    trace_flush();
  trace.step = step;
}
