// The Pareto front of a group: the collectors among which a user has a real choice, because each
// gives up collection time for a faster program. Only differences that the rounds show count.
#pragma once

#include "harness/judge/contest.h"

struct front {
  // Those that no other beats, with the quickest collection first. One beats another if it is
  // clearly better on one count, and not clearly worse on the other.
  struct cases members;
  // Some of the members. Each collects clearly more slowly than the one before it, and leaves a
  // program that is clearly faster. So a line through them follows no noise.
  struct cases steps;
  bool has_too_few_rounds; // to tell any two apart; it then has no members
};

// The contests are those of the times of one group's collection, and of its traversal or mutator.
// The candidates must have both times. Those whose collection is not ranked are left out.
struct front front_of(const struct contest *collection, const struct contest *program,
                      struct cases candidates);
