// Inside the child process: the workload that a group shares, and each collector's trial on it.
#pragma once

#include "harness/measure/layout/layout.h"
#include "harness/measure/plan/plan.h"
#include "harness/measure/trial/engine.h"
#include "harness/measure/trial/meter.h"

enum case_status { CASE_OK, CASE_SKIPPED, CASE_OUT_OF_MEMORY, CASE_TIMEOUT, CASE_FAILED };

// What holds for a whole run on this machine.
struct run_environment {
  const struct run_settings *settings;
  const struct counter_plan *counters;      // NULL if none were asked for
  const struct counter_plan *fork_counters; // the same, for a collector that forks
  bool uses_model;
  int cpu, spare_cpu;
};

struct stage {
  const struct run_environment *environment;
  const struct group *group;
  struct demand demand;
  // A collector that forks gets an arena of its own, so that the others' pages can be left out of
  // its forks.
  struct arena shared_arena, fork_arena;
  struct evictor evictor;
  struct graph graph;
  word **addresses;
  struct outcome expected; // what every run must give, once `knows_outcome`
  bool knows_outcome;
};

struct trial {
  const struct collector_choice *choice;
  enum case_status status;
  struct error reason;
  size_t limit_bytes;
  size_t work_list_allowance; // the part of a program's limit that is left to work lists
  struct sample *samples;     // one for each round
  uint32_t lost_passes;       // a bit for each in which a child's counts were incomplete
  struct error loss;          // why
  struct heap_report report;
  size_t live_objects, live_bytes, used_bytes, collections;
  json_t *model[PHASE_COUNT];
  json_t *layout;
  struct pause_log *log;
};

static inline bool trial_forks(const struct trial *trial) {
  return trial->choice->collector->traits & TRAIT_FORKS;
}

static inline const struct counter_plan *trial_counters(const struct stage *stage,
                                                        const struct trial *trial) {
  return trial_forks(trial) ? stage->environment->fork_counters : stage->environment->counters;
}

static inline bool trial_stop(struct trial *trial, enum case_status status) {
  trial->status = status;
  return false;
}

// `return TRIAL_STOP(trial, status, format, ...)` ends the trial with that reason.
#define TRIAL_STOP(trial, status, ...)                                                             \
  (error_set(&(trial)->reason, __VA_ARGS__), trial_stop(trial, status))

// A collector whose tables still grow after this many is measured as it is. Its page faults show
// it.
enum { MOST_WARM_UPS = 16 };

// Makes the graph, or takes a census of the program. Destroy the stage even if this fails.
bool stage_create(struct stage *stage, const struct run_environment *environment,
                  const struct group *group, struct error *error);
void stage_destroy(struct stage *stage);
// Refuses a group that cannot fit in this machine's memory, giving the estimate.
bool group_fits_in_memory(const struct group *group, struct error *error);

// Gives the trial the group's limit unless it has one, and skips it if the collector declines.
bool trial_begin(const struct stage *stage, struct trial *trial);

// The trial's arena, emptied.
struct arena *stage_arena(struct stage *stage, const struct trial *trial);
// NULL, with the trial stopped, if the collector cannot start in its limit.
struct heap *stage_open_heap(struct stage *stage, struct trial *trial, const struct engine *engine,
                             struct arena *arena, size_t root_capacity);
// Holds the outcome against the group's, which the first to finish sets for a graph.
bool stage_check_outcome(struct stage *stage, struct trial *trial, struct outcome outcome);

// Where a graph's objects lay and when the traversal came to them, before and after collection.
struct placements {
  struct placement before, after;
};
// Runs the traversal. An address is NULL for an object that is gone.
struct placement placement_take(word *const *addresses, size_t count, struct traversal *traversal);
void placements_destroy(struct placements *placements);

// Each runs the workload once on a fresh heap, and returns false if that stopped the trial.
// `placements` may be NULL.
bool graph_trial_run(struct stage *stage, struct trial *trial, const struct engine *engine,
                     struct meter *meter, struct placements *placements);
bool program_trial_run(struct stage *stage, struct trial *trial, const struct engine *engine,
                       struct meter *meter);

// Runs the program with manual freeing, to learn its answer and its demand.
bool program_take_census(struct stage *stage, struct error *error);
// The program's warm-up: runs it until its work lists, too, fit in the limit, and the collector's
// tables have stopped growing.
bool program_trial_fit(struct stage *stage, struct trial *trial, const struct engine *engine);
// Sets the trial's limit to the least in which the program runs.
bool program_trial_find_minimum(struct stage *stage, struct trial *trial);

// A case's entry in the result file. The stage may be NULL if the trial is not ok.
json_t *case_json(const struct group *group, const struct stage *stage, const struct trial *trial);
