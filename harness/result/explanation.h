// Says why one collector takes longer than another, from the model's estimate of where the cycles
// went.
#pragma once

#include "harness/result/contest.h"

// One sentence on the slowest and the fastest entrant of a contest of times, among those that have
// an estimate and free most of the garbage. It gives a reason only if the model agrees with the
// clock. NULL if their times are not shown to be far apart, or their estimates are for different
// cores.
const char *explain_widest_gap(const struct result *result, const struct contest *contest);
