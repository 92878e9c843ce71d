// What a graph's collectors are held against, measured in the same rounds as they are:
// - the access floor, for a collection: the loop of told_copy.h, with each number of threads that a
//   collector of the group has;
// - the walk floor, for the traversal after it: the traversal of the layout that first-touch makes;
// - a memcpy of as many bytes as the graph has live.
#pragma once

#include "harness/measure/trial/trial.h"

// The floors' warm-up, which finds the quickest way to run the access floor's loop. `collectors`
// are the numbers in the group of those that will be measured.
struct floors *floors_create(struct fixture *fixture, const uint32_t *collectors, size_t count);

// Call this when the group's trials have had their turns in the round. A floor that cannot be
// measured becomes unknown.
void floors_measure(struct floors *floors, const struct trial *trials, size_t round);

// Gives the case its floors, after the last round.
void floors_describe(const struct floors *floors, size_t threads, struct result_case *entry);
