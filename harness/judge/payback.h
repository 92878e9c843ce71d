// Weighs a graph's collection against the traversals that follow it. A collector that takes longer
// may leave a layout that soon makes up for it.
#pragma once

#include "harness/judge/standings.h"

// When a collector is ahead of the baseline, counting one collection and the traversals after it.
enum break_even_outcome {
  BREAK_EVEN_ABSENT,  // the comparison is not of a graph's collection and traversal times
  BREAK_EVEN_UNCLEAR, // the traversals are not shown to differ
  BREAK_EVEN_AT_ONCE,
  BREAK_EVEN_AFTER,
  BREAK_EVEN_UNTIL,
  BREAK_EVEN_NEVER,
};

struct break_even {
  enum break_even_outcome outcome;
  struct number traversals;
};

// "unclear", "at-once", "after", "until" or "never"; "" if it is absent.
extern const char *const break_even_names[];

// The contests are those of the times of one group's collection and of its traversal.
struct break_even break_even_of(const struct contest *collection, const struct contest *traversal,
                                const struct result_case *entry,
                                const struct result_case *baseline);

// From this many traversals on, the case has taken less time in all than the leader before it.
struct takeover {
  const struct result_case *entry;
  double traversals;
};

// Only the collectors that are ranked in both contests take part.
struct payback {
  struct cases first_leaders; // by the time of one collection and one traversal; the best is first
  // The first of those that also leaves a best layout, so that nobody overtakes it; or NULL.
  const struct result_case *lasting_leader;
  // If there is none: each collector that takes the lead in turn, as the traversals add up.
  struct {
    LIST_OF(struct takeover);
  } takeovers;
};

// `best_layouts` are the leaders of the second contest, if anybody is behind them.
struct payback payback_of(const struct contest *collection, const struct contest *traversal,
                          struct cases best_layouts);
