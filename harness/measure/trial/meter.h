// Brackets each phase with the clock, the counters or the cache model.
#pragma once

#include "collectors/runtime/heap.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/machine/evictor.h"
#include "harness/measure/model/cache_model.h"
#include "harness/measure/trial/helper_meter.h"
#include "harness/measure/trial/pause_log.h"

enum quantity {
  TIME_NS,
  PAGE_FAULTS,
  BARRIER_SLOW_PATHS,
  PAUSE_NS, // these seven are the parts of a collection
  SWEEP_NS,
  WAIT_NS,
  CHILD_CPU_NS,
  THREAD_CPU_NS,
  WORK_NS,
  CPU_NS,
  FIRST_METRIC, // then the counter plan's
  QUANTITY_COUNT = FIRST_METRIC + MAX_METRICS,
};

struct sample {
  int64_t values[PHASE_COUNT][QUANTITY_COUNT];
};

// Set the first group of members; whatever is left NULL or false is not measured.
struct meter {
  struct heap_observer observer;
  struct sample *sample;
  bool timed;
  const struct evictor *evictor;
  struct counters *counters;
  struct cache_model *model; // counts each phase into the account of that number
  bool empties_model;
  struct pause_log *log;

  struct heap *heap;
  enum phase phase;
  bool is_running;
  bool leader_is_counted; // so far in this phase
  unsigned lost_phases;   // a bit for each whose counts are incomplete; `error` says why
  struct error error;
  bool preempted; // in any phase that was timed
  int64_t start_ns, changed_ns, interrupted_ns, activity_ns[ACTIVITY_COUNT];
  bool in_pause;
  bool has_helpers; // in this phase
  int64_t start_faults, start_cpu_ns, start_child_ns;
  size_t start_slow_paths;
  int64_t counts_at_pause[MAX_METRICS], counts_in_pauses[MAX_METRICS];
  // For how long the leader did not run in its pauses, if it has helpers.
  int64_t paused_at_ns, cpu_at_pause_ns, away_in_pauses_ns;
  struct helper_meter helper_meter;
};

// Measuring PHASE_TOTAL fills in the mutate and collect phases too.
void meter_begin(struct meter *meter, struct heap *heap, enum phase phase);
void meter_end(struct meter *meter);
