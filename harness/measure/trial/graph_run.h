// One run of a graph on a fresh heap, and the steps that it is made of. A step that returns false
// has stopped the trial.
#pragma once

#include "harness/measure/trial/trial.h"

struct graph_run {
  struct trial *trial;
  const struct engine *engine;
  struct meter *meter;
  struct heap *heap;
  struct traversal traversal;
  struct object_list garbage, hot;
  size_t used_bytes_before; // the latest collection
  double traversal_ns;      // of the latest since then, or infinite
  bool has_aged;
};

// How many collections follow the first, and the share that is replaced before each.
static inline size_t group_age(const struct group *group) {
  return setting(&group->workload->settings, "age");
}

static inline double group_churn(const struct group *group) {
  return setting_real(&group->workload->settings, "churn");
}

// Builds the graph. The run ends with graph_run_end, even if this fails.
bool graph_run_begin(struct graph_run *run, struct trial *trial, const struct engine *engine,
                     struct meter *meter);
// Returns `is_ok`.
bool graph_run_end(struct graph_run *run, bool is_ok);

// These two check the checksum too. They do nothing if the trial borrows the phase.
bool graph_run_traverse(struct graph_run *run, enum phase phase);
// Traverses the heap until the time has settled, and measures the last time.
bool graph_run_repeat(struct graph_run *run, enum phase phase);
// The first collection.
void graph_run_collect(struct graph_run *run);
// All the further collections, of which the last is measured. The group's age must not be 0.
bool graph_run_age(struct graph_run *run);
// Leaves the addresses of the live objects in the fixture.
bool graph_run_verify(struct graph_run *run);

// The survey of a graph, from graph_survey.c.
bool graph_survey(struct trial *trial);
