// An out-of-order core, which turns the trace and its misses into an estimate of time. It gives
// each access three times:
//
//   issue    The front end reaches it, and the window has room for it.
//   start    Its address is known too (dependences.h). If it misses, its line is now fetched
//            (fetches.h).
//   retire   It and all before it are done. Only a load has to wait for its line.
//
// The estimate is the time at which the last access retires. Whenever an access is late to retire,
// the delay is put down to one cause, so the causes add up to the estimate.
#pragma once

#include "harness/measure/model/fills.h"

enum cause { CAUSE_COMPUTING, CAUSE_SERIAL, CAUSE_OVERLAPPED, CAUSE_PAGE_WALK, CAUSE_COUNT };

struct core_account {
  uint64_t cycles[CAUSE_COUNT];
  uint64_t serial_misses; // of the last level
};

struct core *core_create(const struct core_parameters *parameters, const struct arena *arena);
void core_destroy(struct core *core);
// Forgets all that the core has learnt or has under way, and what it has not yet reported.
void core_empty(struct core *core);

// `lines` has the line of each entry in the buffer.
void core_run(struct core *core, const struct trace_buffer *buffer,
              const struct access_batch *lines, const struct fills *fills);
// Adds what has happened since the last report.
void core_report(struct core *core, struct core_account *account);
