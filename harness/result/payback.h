// Weighs a graph's collection against the traversals that follow it. A collector that takes longer
// may leave a layout that soon makes up for it.
#pragma once

#include "harness/result/standings.h"

struct payback {
  // Among the collectors that do the whole job, by the time of one collection and one traversal.
  struct standings at_first;
  // Of those that leave a best layout, the one that does best at first. NULL if none does the
  // whole job, or if there is nobody to compare it with.
  const struct result_case *in_the_end;
  // After this many traversals it has caught up with the first leader. NAN if it is a leader
  // itself, or if its traversal is not shown to be the faster.
  double traversals;
};

// `traversal` is the contest of the traversal times, and `best_layouts` are among its contestants.
struct payback payback_of(const struct contest *traversal, struct cases best_layouts);
