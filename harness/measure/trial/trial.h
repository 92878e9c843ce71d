// A trial is one collector's runs on a group's fixture, from the survey to the last round. It
// lives in the child process, and ends as one case of the result.
#pragma once

#include "harness/measure/layout/layout.h"
#include "harness/measure/trial/engine.h"
#include "harness/measure/trial/fixture.h"
#include "harness/measure/trial/meter.h"

struct phase_of_trial {
  struct trial *trial;
  enum phase phase;
};

// Offsets in the arena: of a graph's roots, and of the first root's object in each layout.
struct arena_places {
  size_t roots, before, after, aged;
};

// The figures of the same names in struct heap_figures.
struct garbage_shares {
  struct number reclaimed, aged_kept;
};

struct trial {
  struct fixture *fixture; // NULL if it could not be made
  const struct collector_choice *choice;
  enum case_status status;
  struct error reason;
  size_t limit_bytes;
  size_t work_list_allowance; // the part of a program's limit that is left to work lists
  bool is_stressed;           // collects at every allocation; only for checks
  bool skips_verifying;       // in this run, a graph's heap need not be verified
  // It copies an aged heap into just the layout that it gave the first. So that heap is the same at
  // every age, and a run needs only the last step.
  bool forgets_age;
  struct sample *samples; // one for each round
  // By phase, whose samples stand for its own; the trial is NULL if the phase is timed here.
  struct phase_of_trial borrowed[PHASE_COUNT];
  unsigned lent_phases; // a bit for each whose samples others borrow
  size_t spare_turns;   // how many preempted turns may still be measured again
  // By phase, a bit for each pass in which a child's or a helper's counts were incomplete.
  uint32_t lost_passes[PHASE_COUNT];
  struct error loss; // why
  struct heap_report report;
  size_t used_bytes, collections;
  struct garbage_shares shares;
  struct model_figures model[PHASE_COUNT];
  struct layouts layout;
  struct arena_places places;
  struct pause_log *log;
  // The process that takes its turns, or NULL for this one. It keeps all the above but the status.
  struct side_process *side;
};

static inline const struct workload_kind *trial_kind(const struct trial *trial) {
  return group_kind(trial->fixture->group);
}

static inline const struct run_settings *trial_settings(const struct trial *trial) {
  return trial->fixture->environment->settings;
}

static inline bool trial_forks(const struct trial *trial) {
  return trial->choice->collector->traits & TRAIT_FORKS;
}

static inline bool trial_has_helpers(const struct trial *trial) {
  return collector_all_threads(trial->choice->collector, &trial->choice->settings) > 1;
}

static inline bool trial_depends_on_timing(const struct trial *trial) {
  return trial_forks(trial) || trial_has_helpers(trial);
}

// Whether each run is known to do just what the first did. A user's collector might not.
bool trial_repeats_exactly(const struct trial *trial);

static inline bool trial_goes_on(const struct trial *trial) {
  return trial->status == CASE_OK;
}

// Why the model cannot count for this trial, or NULL if it can.
static inline const char *trial_model_fault(const struct trial *trial) {
  if (trial->choice->collector->traits & TRAIT_OPAQUE)
    return "the model cannot see inside an outside library";
  return trial->choice->model_fault ?: trial->fixture->group->workload->model_fault;
}

static inline bool trial_is_modelled(const struct trial *trial) {
  return trial->fixture->environment->uses_model && !trial_model_fault(trial);
}

static inline const struct engine *trial_engine(const struct trial *trial) {
  return timed_engine(trial->choice->collector);
}

static inline const struct counter_plan *trial_counters(const struct trial *trial) {
  const struct run_environment *environment = trial->fixture->environment;
  return trial_depends_on_timing(trial) ? environment->direct_counters : environment->counters;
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

// Gives the trial the group's limit unless it has one, and skips it if the collector declines.
bool trial_begin(struct trial *trial);

static inline struct arena *trial_arena(const struct trial *trial) {
  return fixture_arena(trial->fixture, trial_forks(trial));
}

// NULL, with the trial stopped, if the collector cannot start.
struct heap *trial_open_heap(struct trial *trial, const struct engine *engine, struct arena *arena);
// Stops the trial unless the outcome is the fixture's. For a graph, the first trial to finish a
// traversal sets that.
bool trial_check_outcome(struct trial *trial, struct outcome outcome);

// Tells a traversal that does not start from the roots where its entries now lie. They are no
// roots, since that would change the order of a collection.
void trial_find_starts(const struct trial *trial, struct traversal *traversal);

// Where a graph's objects lay and when the traversal came to them, before and after collection.
struct placements {
  struct placement before, after;
  bool follows_traversal; // `after` is the layout once a traversal has been through a load barrier
};
// An address is NULL for an object that is gone.
uint64_t *offsets_take(const struct heap *heap, word *const *addresses, size_t count);
// Runs the traversal. The order of its visits is the same in every layout of the graph.
uint32_t *visits_take(struct traversal *traversal, const struct engine *engine,
                      word *const *addresses, size_t count, struct outcome *outcome);
void placements_destroy(struct placements *placements);

// A graph's run, which measures nothing but keeps the placements.
bool graph_trial_place(struct trial *trial, struct placements *placements);

// These take all the trials of a group. The first sets `borrowed` for their runs under the model,
// and the second hands out the figures and clears it.
void trials_share_modelled_phases(struct trial *trials);
void trials_copy_modelled_phases(struct trial *trials);
// Sets `borrowed` for the rounds, after the warm-ups. Returns the traversal that will be timed in
// the layout with the wanted fingerprint; its trial is NULL if there is none.
struct phase_of_trial trials_share_timed_phases(struct trial *trials, const char *wanted_layout);

// One quantity of one phase, over all the rounds.
struct statistic trial_statistic(const struct trial *trial, enum phase phase, size_t quantity);
// The trial's case for the result, from the pool.
struct result_case *case_from_trial(const struct group *group, const struct trial *trial);
// A share as a case gives it. Six decimals are plenty, and keep the file short.
static inline struct number rounded_share(double share) {
  return known_real(round(share * 1e6) / 1e6);
}

// Allocates dead objects again, with no collection, and returns how many of their bytes fit in the
// memory that the heap used before it was collected. That was `used_bytes_before`. Afterwards the
// heap is fit only to be destroyed.
double reclaimed_bytes(const struct graph *graph, struct object_numbers dead, struct heap *heap,
                       size_t used_bytes_before);
