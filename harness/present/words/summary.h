// The summary answers a user's first question about each workload in a few plain sentences: who
// collects fastest, whose layout is best, by how much, why, and when a dearer collection has paid
// for itself. It rests on the same contests as the findings.
#pragma once

#include "harness/result/result.h"

struct workload_summary {
  struct cases group;
  const char *heading;    // the group's label, with the order of its traversal
  struct texts sentences; // at least one
  bool has_caveats;       // the last of them are those of caveats.h
  // Those that lead, with the best first. A list is empty if there was no contest, or no verdict.
  struct cases fastest;     // by the time of a graph's collection, or of a whole program
  struct cases best_layout; // only for a graph
};

struct summary {
  LIST_OF(struct workload_summary);
  const char *sources; // a sentence on where the figures and the reasons come from
};

// One for each group, in the order of the result. It lives in the pool.
struct summary summary_of(const struct result *result);
