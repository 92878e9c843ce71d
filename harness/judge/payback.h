// Weighs a graph's collection against the traversals that follow it. A collector that takes longer
// may leave a layout that soon makes up for it.
#pragma once

#include "harness/judge/standings.h"

// From this many traversals on, the case has taken less time in all than the leader before it.
struct takeover {
  const struct result_case *entry;
  double traversals;
};

// Only the collectors that do the whole job take part.
struct payback {
  struct cases first_leaders; // by the time of one collection and one traversal; the best is first
  // The first of those that also leaves a best layout, so that nobody overtakes it; or NULL.
  const struct result_case *lasting_leader;
  // If there is none: each collector that takes the lead in turn, as the traversals add up.
  struct {
    LIST_OF(struct takeover);
  } takeovers;
};

// `traversal` is the contest of the traversal times, and `best_layouts` are among its contestants.
struct payback payback_of(const struct contest *traversal, struct cases best_layouts);
