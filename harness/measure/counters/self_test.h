// Holds each standard metric's event to the counts that the microbenchmarks must give. An event can
// count something and still not count what its column says.
#pragma once

#include "harness/measure/counters/event_table.h"
#include "harness/measure/counters/microbenchmarks.h"

// The counts for each step of a microbenchmark between which an event is believed.
struct expectation {
  enum metric_kind metric;
  enum microbenchmark microbenchmark;
  double least, most;
};

enum { EXPECTATIONS = 16 };
extern const struct expectation expectations[EXPECTATIONS];

// One step of the microbenchmark, as in "for each load from memory".
extern const char *const microbenchmark_step_names[MICROBENCHMARK_COUNT];

// Fills in plan->per_step, on the CPU that this thread is pinned to.
void self_test_run(struct counter_plan *plan, int cpu);

// False if the metric is not counted, or its event is known to leave out what the loop does.
bool expectation_applies(const struct expectation *expectation, const struct counter_plan *plan);
// False only if there is a count, and it is outside the range.
bool expectation_is_met(const struct expectation *expectation, double per_step);
// True if the metric's event failed the self-test. The error then says how.
bool self_test_suspects(const double per_step[EXPECTATIONS], size_t metric, struct error *why);
