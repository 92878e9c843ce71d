// The program's side of a graph workload: reading the heap in some order.
#pragma once

#include "collectors/runtime/mutator.h"
#include "gclab/parts/traversal.h"
#include "workloads/contents.h"
#include "workloads/workload.h"

// Takes its lists and a copy of the keys from the arena; false if there is no room. The caller sets
// `heap` once there is one.
bool traversal_prepare(struct traversal *traversal, const struct graph *graph,
                       const struct workload *workload, const struct settings *settings,
                       struct arena *arena);

// The operations are the look-ups, or the objects visited.
struct outcome traversal_run(struct traversal *traversal);
// The part of traversal_run that visits every object, from walks.c.
struct outcome traversal_walk(const struct traversal *traversal);

// Runs on the training keys, and marks hot whatever it visits twice.
void traversal_profile(struct traversal *traversal);

// Runs the traversal, and tells the collector's foresee_visit of each visit.
void traversal_rehearse(struct traversal *traversal);
