// What the trials of one group share in the child process: the workload, made once, the memory for
// their heaps, and the answer that each of them must get.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/machine/evictor.h"
#include "harness/measure/plan/plan.h"
#include "workloads/ageing.h"

#include <sched.h>

// What holds for a whole run on this machine.
struct run_environment {
  const struct run_settings *settings;

  const struct counter_plan *counters;        // NULL if none were asked for
  const struct counter_plan *direct_counters; // the same, for a collector with a child or threads
  bool uses_model;
  int cpu, spare_cpu;
  struct cpu_list cpus; // for collecting threads; the first is `cpu`
  size_t cores;         // the first this many of them are on distinct physical cores
  cpu_set_t claimed;    // see cores_claim
  // These are set in the copy for each group's child.
  size_t most_jobs;           // that it may run at once
  const char *floors_failure; // why it must leave the floors unknown, or NULL
};

#define NOT_ASKED_FOR "not asked for; see --counters"

// What every run of the workload must give.
struct answer {
  struct outcome outcome;
  bool is_known;
};

struct fixture {
  const struct run_environment *environment;
  const struct group *group;
  struct demand demand;
  // A collector that forks gets an arena of its own, so that the others' pages can be left out of
  // its forks.
  struct arena shared_arena, fork_arena;
  struct evictor evictor;
  struct last_level_record {
    double miss_ns;
    size_t probed_bytes;
    struct doubles streamed_bytes, chased_bytes; // after each round
  } last_level;
  struct graph graph;
  struct ageing ageing;
  struct field_places paths_to_starts;
  struct ranges
      description;  // the large arrays of the first two, which only the build phase may read
  word **addresses; // of the graph's objects, in the heap of the trial whose turn it is
  struct answer expected;
  size_t root_slots;     // that a heap needs
  bool lacks_free_hints; // a program leaves some objects for a collector to find
};

// Makes the workload, which processes that are started later share. Destroy the fixture even if
// this fails.
bool fixture_create(struct fixture *fixture, const struct run_environment *environment,
                    const struct group *group, struct error *error);
// Each process that runs trials needs memory of its own.
bool fixture_take_memory(struct fixture *fixture, struct error *error);
// The same for a process that times them, which is pinned too. Its fixture is never destroyed.
bool fixture_prepare_timing(struct fixture *fixture, struct error *error);
void fixture_destroy(struct fixture *fixture);

// Adds a sample to `last_level`, unless the heaps are far smaller than any. None may be open.
void fixture_probe_last_level(struct fixture *fixture);

struct last_level_figures fixture_last_level(const struct fixture *fixture);

// The arena for a collector that forks, or for one that does not, emptied.
struct arena *fixture_arena(struct fixture *fixture, bool forks);

// Runs a program's code in the heap. False if the heap filled up.
bool program_run(const struct fixture *fixture, const struct workload *workload, struct heap *heap,
                 struct outcome *outcome);
// Runs the program without a collector, to learn its answer, its demand and its roots.
bool program_take_census(struct fixture *fixture, struct error *error);

// The most threads that any of its collectors has.
size_t group_most_threads(const struct group *group);
// Those, or two for a collector that has a child process.
size_t group_most_cores(const struct group *group);

// Refuses a group that cannot fit in this machine's memory, giving the estimate.
bool group_fits_in_memory(const struct group *group, struct error *error);
// How many of its trials this machine's memory can hold at once, each in a process; at least 1.
size_t group_trials_in_memory(const struct group *group);
