// The caches see every access, but the core costs too much for that. So it times all of a short
// stretch of work, and only samples of a long one (as in SMARTS; Wunderlich and others, 2003).
// Before each sample it runs untimed, to warm up. The samples are chosen by a fixed sequence, so
// they are the same in every run.
//
// Each figure of the samples is scaled up by the exact count that it depends on most: computing by
// the accesses, waiting by the latencies of all misses, the lines that the hardware prefetcher
// foresaw by all that were demanded, and so on. That is a ratio estimator.
#pragma once

#include "base/random.h"
#include "harness/measure/model/core/core.h"

struct scaled_figure {
  double sampled, sampled_basis; // each sample is weighted by how rare samples were at the time
  double basis;                  // of all the accesses
};

// One step of one phase, on one thread. All zeros is its start.
struct sampled_work {
  uint64_t accesses;
  uint64_t sample_begin, sample_end, weight; // of the current or the next sample
  struct random random;
  struct scaled_figure time[SPENT_KINDS], serial_misses, foreseen[SOURCE_COUNT];
  uint64_t prefetched[SOURCE_COUNT];
  struct scaled_figure unsettled[SPENT_KINDS]; // is not yet part of `time`
  double latest_share;
};

// What asked for a line before the program needed it: nothing, a software prefetch, or the hardware
// prefetcher.
enum cover { COVER_EXPOSED, COVER_PREFETCHED, COVER_SEQUENTIAL, COVER_COUNT };

struct core_estimate {
  uint64_t cycles[SPENT_KINDS];
  uint64_t serial_misses;
  uint64_t fills[COVER_COUNT][SOURCE_COUNT];
};

// Runs the buffer on the core if it is in a sample, or just before one. Returns the sample's
// weight, and then `waits` is as core_run left it; or else 0.
uint64_t sampling_add(struct sampled_work *work, struct core *core,
                      const struct core_parameters *parameters, const struct trace_buffer *buffer,
                      const struct access_batch *lines, const struct fills *fills, ticks *waits);
// Counts `share` of the time that was added since the last call; see elapsed.h.
void sampling_settle(struct sampled_work *work, double share);
// The work must be that of the core's last buffer, and settled.
void sampling_finish(struct sampled_work *work, struct core *core);

// Only time that has been settled counts.
void sampling_add_cycles(const struct sampled_work *work, struct core_estimate *sum);
void sampling_add_misses(const struct sampled_work *work, struct core_estimate *sum);
