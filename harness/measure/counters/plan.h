// The inside of a plan. It is plain data, which a child process fills in.
#pragma once

#include "harness/measure/counters/self_test.h"

enum { NO_PASS = -1 };

struct planned_metric {
  char name[EVENT_NAME_BYTES];
  int pass;
  const struct counter_source *source;
  struct event terms[MAX_TERMS];
  size_t term_count;
  // If the source is PAPI: the same events for perf_event_open. There are none if PAPI does more
  // than add them up.
  struct event direct_terms[MAX_TERMS];
  size_t direct_term_count;
  const char *stand_in; // what the event really counts, if that is not quite the metric
  bool omits_software_prefetches;
  struct error reason; // why it has no pass
};

struct counter_plan {
  struct planned_metric metrics[MAX_METRICS];
  size_t metric_count, passes;
  double per_step[EXPECTATIONS]; // what the self-test counted for each; NAN if it could not
  // Each is empty if there is none. The first says why no cache level's misses are counted, and the
  // second why PAPI's events were not used.
  struct error problem, papi_problem, bad_name;
};

// Finds an event and a pass for each of the plan's metrics, by counting on this CPU, and
// runs the self-test.
void choose_events(struct counter_plan *plan, int cpu, bool with_papi);

// Why the kernel gives no hardware counters at all, and the cure. False if it opens them.
bool diagnose_refusal(struct error *problem);
// Why counters that open count nothing.
void diagnose_silence(bool taken, struct error *problem);
// Turns the words of a disabled PAPI into a cause and a cure.
void diagnose_papi(struct error *problem);
