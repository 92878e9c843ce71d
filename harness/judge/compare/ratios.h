// The ratios that a comparison is made of.
#pragma once

#include "harness/judge/compare/compare.h"

// Of a case against the same case in an older result.
struct phase_ratio ratio_between_results(const struct result_case *entry,
                                         const struct result_case *old_case, enum phase phase,
                                         struct metric metric);
// Of a case against another of its group.
struct phase_ratio ratio_within_group(const struct contest *contest,
                                      const struct result_case *entry,
                                      const struct result_case *baseline);

// Over one collector's workloads. It leaves out those whose ratio is missing, 0 or infinite.
struct phase_ratio geometric_mean_of(struct compared_cases workloads, enum phase phase,
                                     struct metric metric);
