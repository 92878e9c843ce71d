// The caches as a program meets them, measured with a pointer chase. Virtual machines often report
// the whole host's cache, or one that does not exist.
#pragma once

#include "base/error.h"
#include "harness/measure/machine/processor.h"

enum { LEAST_CHASE_BYTES = 8 * KIB, MAX_LATENCY_POINTS = 24 };

// The time of one dependent load from a working set, whose size doubles from point to point.
struct latency_curve {
  size_t count;
  struct latency_point {
    size_t bytes;
    double load_ns;
  } points[MAX_LATENCY_POINTS];
};

// Pin the thread to a CPU first.
bool latency_measure(size_t most_bytes, struct latency_curve *curve, struct error *error);

// Whether loads are much slower at this point than at the one before: a cache ends there.
bool latency_steps_up(const struct latency_curve *curve, size_t point);

// Whether the size reported for a level (0 for L1) can be true. If not, the error says why.
bool cache_is_plausible(const struct reported_caches *caches, size_t level,
                        const struct latency_curve *curve, struct error *error);
