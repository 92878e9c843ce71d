// Chooses the groups of cases that a figure shows. harness/result/cases.h says what a group is.
#pragma once

#include "harness/result/cases.h"

// One group of each workload: that with the most cases that are ok, then the largest, then the
// first.
struct case_groups one_group_per_workload(struct case_groups groups);

// A family is the groups that differ in only one way, such as one workload at several sizes.
struct group_families {
  LIST_OF(struct case_groups);
};

enum family_variable {
  VARY_SIZE,
  VARY_HEAP,
  VARY_SIZE_AND_HEAP,
  VARY_OPTIONS, // the workload's options, and so its size too
  VARY_SCATTER,
};

// The workload as it was typed, less its options `scatter` and `order`.
const char *workload_without_scatter(const char *workload);
// The collector as it was typed, less its option `threads` or `markers`.
const char *collector_without_threads(const char *collector);

// Sorts the groups into families, in the order of first appearance. A family may have one member.
struct group_families group_families(struct case_groups groups, enum family_variable variable);
