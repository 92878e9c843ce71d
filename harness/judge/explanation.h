// Says why one collector takes longer than another, from the model's estimate of where the cycles
// went.
#pragma once

#include "harness/judge/contest.h"

// One sentence on the slowest and the fastest entrant of a contest of times, among those that have
// an estimate and free most of the garbage. It gives a reason only if the model agrees with the
// clock. NULL if their times are not shown to be far apart, or their estimates are for different
// cores.
const char *explain_widest_gap(const struct result *result, const struct contest *contest);

struct short_explanation {
  const char *reason;   // what the slow case does, such as "has more L2 misses"; NULL if unknown
  bool model_disagrees; // it is unknown because the model's gap is far from the measured one
};

// The same for any two entrants, in a few plain words.
struct short_explanation explain_gap(const struct result *result, const struct contest *contest,
                                     const struct result_case *slow,
                                     const struct result_case *fast);
