// Measures a phase. The meter itself keeps the wall clock, and every other source of measurements
// is a probe, which it starts before that clock and stops after it.
#pragma once

#include "collectors/runtime/heap.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/machine/evictor.h"
#include "harness/measure/model/cache_model.h"
#include "harness/measure/trial/pause_log.h"
#include "harness/measure/trial/preemption.h"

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
  unsigned preempted_phases; // a bit for each
};

struct meter;

struct probe {
  // Returns false if the probe has nothing to measure in this phase. It is then not called again.
  bool (*start)(struct meter *meter);
  // Puts what it measured in the sample, and in the meter's `use`.
  void (*stop)(struct meter *meter);
};

extern const struct probe fork_probe, model_probe, helper_probe, child_probe, leader_probe,
    counter_probe;
enum { PROBE_COUNT = 6 };

// The model has an account for each phase, and this one for work that only warms its caches.
enum { UNREPORTED_ACCOUNT = PHASE_COUNT };
_Static_assert((int)UNREPORTED_ACCOUNT < (int)MODEL_ACCOUNTS, "the model needs more accounts");

typedef void activity_listener(struct meter *meter, enum activity from, enum activity to);

// Set the first group of members; whatever is left NULL or false is not measured.
struct meter {
  struct heap_observer observer;
  struct sample *sample;
  bool timed;
  const struct evictor *evictor;
  struct counters *counters;
  struct cache_model *model;
  bool empties_model;
  struct pause_log *log;

  // What all its phases so far have shown.
  unsigned lost_phases; // a bit for each whose counts are incomplete; `error` says why
  struct error error;
  unsigned preempted_phases; // a bit for each

  // The phase that is being measured.
  struct heap *heap;
  enum phase phase;
  bool is_running, in_pause;
  int64_t start_ns, changed_ns, interrupted_ns, end_ns, activity_ns[ACTIVITY_COUNT];
  size_t started_count, listener_count;
  const struct probe *started[PROBE_COUNT];
  activity_listener *listeners[PROBE_COUNT];
  struct team_time_use use;  // it has no threads unless the leader has helpers
  int64_t away_in_pauses_ns; // for how long such a leader did not run in its pauses

  // What each probe keeps from its start to its stop.
  int64_t child_cpu_at_start_ns;
  struct {
    int64_t faults, cpu_ns;
    size_t slow_paths;
  } leader_at_start;
  struct {
    bool is_whole; // so far
    int64_t at_pause[MAX_METRICS], in_pauses[MAX_METRICS];
  } counts;
  struct {
    int64_t cpu_at_pause_ns, collected_at_pause_ns; // the leader's
    struct helper_ids threads;
    struct counters *counters[MAX_THREADS - 1];
    struct thread_use uses[MAX_THREADS]; // by the thread's number, so the leader's comes first
  } helpers;
};

// Measuring PHASE_TOTAL fills in the mutate and collect phases too.
void meter_begin(struct meter *meter, struct heap *heap, enum phase phase);
void meter_end(struct meter *meter);

// The threads that help the leader to collect: a team's, or an outside library's.
struct helper_ids heap_helpers(const struct heap *heap);

// For the probes.

// A probe may call this as it starts. If a pause begins, the listener is told before the meter
// reads its clock, and else after that, so it adds nothing to a pause.
static inline void meter_listen(struct meter *meter, activity_listener *listener) {
  meter->listeners[meter->listener_count++] = listener;
}

static inline bool meter_sees_collection(const struct meter *meter) {
  return phase_is_collection(meter->phase) || meter->phase == PHASE_TOTAL;
}

// The phase that gets the figures of any collection that is going on.
static inline enum phase meter_collection(const struct meter *meter) {
  return phase_is_aged(meter->phase) ? PHASE_COLLECT_AGED : PHASE_COLLECT;
}

static inline bool meter_sees_concurrency(const struct meter *meter) {
  return meter->heap->collector->traits & TRAIT_CONCURRENT;
}

// Whether this change takes a program from its mutate phase to its collect phase, or back.
static inline bool meter_changes_part(const struct meter *meter, enum activity from,
                                      enum activity to) {
  return meter->phase == PHASE_TOTAL && (from == ACTIVITY_MUTATING || to == ACTIVITY_MUTATING);
}

// Adds a thread's counts to the phase. In a program, those in `collecting` go to its collect phase
// too, and the others to its mutate phase.
void meter_add_counts(struct meter *meter, const int64_t *counts, const int64_t *collecting);
// Notes that the leader's counts, or a helper's, are incomplete.
void meter_lose_counts(struct meter *meter, bool of_leader, const struct error *error);
