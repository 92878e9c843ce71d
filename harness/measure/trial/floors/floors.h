// What a graph's collectors are held against, measured in the same rounds as they are:
// - the access floor, for a collection: the loop of told_copy.h, with each number of threads that a
//   collector of the group has;
// - the walk floor, for the traversal after it: the traversal of the layout that first-touch makes;
// - a memcpy of as many bytes as the graph has live.
#pragma once

#include "harness/measure/trial/trial.h"

struct floors *floors_create(struct fixture *fixture);
// Their untimed work. It may be done in a child process.
void floors_survey(struct floors *floors);
// The fingerprint of the walk floor's layout; empty if the floors have failed.
const char *floors_walk_layout(struct floors *floors);
// Finds the quickest way to run the access floor's loop. `trials` has one for each of the group's
// collectors. `walk` is their traversal that serves as the walk floor, unless its trial is NULL.
void floors_warm_up(struct floors *floors, const struct trial *trials, struct phase_of_trial walk);

// Call this when the group's trials have had their turns in the round. A floor that cannot be
// measured becomes unknown.
void floors_measure(struct floors *floors, size_t round);

// Gives the case its floors, after the last round.
void floors_describe(const struct floors *floors, size_t threads, struct result_case *entry);
