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

#include "collectors/runtime/arena.h"
#include "harness/measure/model/core/fills.h"
#include "harness/measure/model/core/ticks.h"

enum spent { SPENT_COMPUTING, SPENT_SERIAL, SPENT_OVERLAPPED, SPENT_PAGE_WALK, SPENT_KINDS };

struct core_report {
  ticks time[SPENT_KINDS];
  uint64_t serial_misses;          // of the last level
  uint64_t foreseen[SOURCE_COUNT]; // the demanded lines that the hardware prefetcher had asked for
};

// The core has learnt nothing, and has nothing under way. Release it with free.
struct core *core_create(const struct core_parameters *parameters, const struct arena *arena);

// `lines` has the line of each entry in the buffer. The wait for the very last miss is not yet in
// the report, because the next buffer may have a miss that overlaps it. `waits` gets the
// time for which each access held the core up.
struct core_report core_run(struct core *core, const struct trace_buffer *buffer,
                            const struct access_batch *lines, const struct fills *fills,
                            ticks *waits);
// Ends a phase, and reports that wait. The next phase starts with an empty window.
struct core_report core_finish(struct core *core);
