// The figures of a comparison: ratios, their geometric mean, and the break-even.
#pragma once

#include "harness/result/compare/compare.h"

// The cases are paired if they ran in the same rounds.
struct phase_ratio phase_ratio_of(const struct result_case *entry,
                                  const struct result_case *baseline, enum phase phase,
                                  struct metric metric, bool are_paired);

struct break_even break_even_of(const struct result_case *entry,
                                const struct result_case *baseline);

// Over one collector's workloads. It leaves out those whose ratio is missing, 0 or infinite.
struct phase_ratio geometric_mean_of(struct compared_cases workloads, enum phase phase,
                                     struct metric metric);
