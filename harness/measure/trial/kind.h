// A kind of workload: all that differs between measuring a graph and measuring a program. The plan,
// the rounds and the cases go by this table, and never ask which kind they have.
#pragma once

#include "harness/result/result.h"
#include "workloads/workload.h"

struct engine;
struct fixture;
struct group;
struct meter;
struct trial;

// An estimate of a group's memory, from before its workload is made.
struct memory_need {
  double heap_bytes;     // for each heap
  double workload_bytes; // for each process that makes the workload
  const char *objection; // why no amount of memory would do, or NULL
};

// Each operation on a trial returns false if it stopped the trial.
struct workload_kind {
  const char *name;
  enum case_kind in_result;
  // A bit for each phase of the trial's case.
  unsigned (*phases)(const struct trial *trial);
  // It allocates until the heap is full, so the heap settings apply, and a check can stress it.
  bool fills_heap;
  // It is collected once into a layout, so it has floors, and the controls for layout apply.
  bool has_layout;

  struct memory_need (*estimate_memory)(const struct group *group);
  // Makes the workload, and sets the fixture's demand and root slots.
  bool (*prepare)(struct fixture *fixture, struct error *error);
  // Runs the workload once on a fresh heap.
  bool (*run)(struct trial *trial, const struct engine *engine, struct meter *meter);

  // The steps of a trial, in their order. The first two run in processes of their own, so they must
  // leave what they find in those members of the trial that survey.c brings back.
  // Begins the trial, and finds out all that needs neither the clock nor the model.
  bool (*survey)(struct trial *trial);
  // Optional. It comes just before the run under the cache model.
  bool (*prepare_for_model)(struct trial *trial);
  bool (*warm_up)(struct trial *trial);
  // Makes the passes that fill in the round's sample.
  bool (*take_turn)(struct trial *trial, size_t round);
  // Completes the case of a trial that ended well, which has the figures that all kinds share.
  void (*add_figures)(struct result_case *entry, const struct trial *trial);
};

extern const struct workload_kind graph_kind, program_kind;

static inline const struct workload_kind *workload_kind_of(const struct workload *workload) {
  return workload->run ? &program_kind : &graph_kind;
}
