// What a contest shows about who is best: one winner, several that are as good as each other, or
// several that the noise hides.
#pragma once

#include "harness/judge/contest.h"

enum standing {
  STANDING_EMPTY,   // nobody is ranked
  STANDING_ALONE,   // there is one entrant
  STANDING_TOO_FEW, // there are too few rounds for any verdict
  STANDING_WON,     // one entrant leads
  STANDING_CLOSE,   // those that lead are shown to be close to each other
  STANDING_NOISY,   // they are shown neither to be close nor to differ
};

struct standings {
  enum standing standing;
  // The best entrant, and then those that are not behind it in a way that matters. Each is followed
  // by the contestants that it stands for.
  struct cases leaders;
  // The margin is given over this case. It is the baseline if that is behind, and otherwise the
  // best of those that are. It is NULL if nobody is behind.
  const struct result_case *rival;
  struct ratio margin;  // the rival's cost over the best one's
  double rounds_needed; // to end the doubt if it is noisy, whatever the truth is; else NAN
};

// Among some of the contest's entrants.
struct standings standings_of(const struct contest *contest, struct cases entrants);

// Of some cases of the contest's group, the leader with the least median. It is what a figure gives
// the others' multiples of. NULL if none of them is ranked.
const struct result_case *best_among(const struct contest *contest, struct cases cases);

// Through a series of groups, the case in which each collector takes the lead in the phase's time.
// It keeps the lead until it is clearly behind.
struct cases leaders_in_turn(struct case_groups series, enum phase phase);

// The Pareto front of a group: the collectors among which a user has a real choice, because each
// gives up collection time for a faster program. Only differences that the rounds show count.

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
