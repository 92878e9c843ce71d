// The short answers that a result gives: for each workload, which collector is fastest, which
// leaves the best layout, by how much, and why.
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

// The findings come group by group. A question that the cases cannot answer is left out.
struct findings result_findings(const struct result *result);
