// What the trials of one group share in the child process: the workload, made once, the memory for
// their heaps, and the answer that each of them must get.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/machine/evictor.h"
#include "harness/measure/plan/plan.h"

// What holds for a whole run on this machine.
struct run_environment {
  const struct run_settings *settings;
  const struct counter_plan *counters;        // NULL if none were asked for
  const struct counter_plan *direct_counters; // the same, for a collector with a child or threads
  bool uses_model;
  int cpu, spare_cpu;
  struct cpu_list cpus; // for collecting threads; the first is `cpu`
  size_t cores;         // the first this many of them are on distinct physical cores
  // Set in the copy for a child that must leave the floors unknown, to the reason.
  const char *floors_failure;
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
  struct graph graph;
  word **addresses; // of the graph's objects, in the heap of the trial whose turn it is
  struct answer expected;
  size_t root_slots;     // that a heap needs
  bool lacks_free_hints; // a program leaves some objects for a collector to find
};

// Destroy the fixture even if this fails.
bool fixture_create(struct fixture *fixture, const struct run_environment *environment,
                    const struct group *group, struct error *error);
void fixture_destroy(struct fixture *fixture);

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
