// The findings answer each question that a group's figures can answer, with intervals. summary.h
// has the short form.
#pragma once

#include "harness/result/result.h"

struct finding {
  const struct case_spec *group; // a case that has the workload, size and heap setting in question
  const char *question;          // such as "fastest collection"
  const char *answer;            // such as "cheney: 4.00x as fast as dfs (3.80 to 4.10)."
};

struct findings {
  LIST_OF(struct finding);
};

// A question that the cases cannot answer is left out.
struct findings group_findings(const struct result *result, struct cases group);
// Those of all groups, group by group.
struct findings result_findings(const struct result *result);
