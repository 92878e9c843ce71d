// What a contest shows about who is best: one winner, several that are as good as each other, or
// several that the noise hides. findings.c puts it into words.
#pragma once

#include "harness/judge/contest.h"

enum standing {
  STANDING_TOO_FEW, // there are too few rounds for any verdict
  STANDING_WON,     // there is one leader
  STANDING_CLOSE,   // the leaders are shown to be close to each other
  STANDING_NOISY,   // they are shown neither to be close nor to differ
};

// How many rounds would end a doubt. Each is NAN if it cannot be said.
struct rounds_needed {
  double at_worst;       // whatever the truth is
  double if_gap_is_real; // if the first leader is as far ahead as it seems; less than the above
};

struct standings {
  enum standing standing;
  struct cases
      leaders; // the best case, and then those that are not behind it in a way that matters
  // The margin is given over this case. It is `cheney`, the usual baseline, if that is behind, and
  // otherwise the best of those that are. It is NULL if all cases lead.
  const struct result_case *rival;
  struct ratio margin; // the rival's cost over the best one's
  double spread;       // if they are close: no leader costs more than this many times another
  struct rounds_needed rounds; // if it is noisy
};

// Among some of the contest's entrants, at least one.
struct standings standings_of(const struct contest *contest, struct cases entrants);

// For one ratio, which was estimated from `rounds` rounds.
struct rounds_needed rounds_to_settle(struct ratio_estimate estimate, size_t rounds);
