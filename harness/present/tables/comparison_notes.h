// The notes under a comparison of collectors, which say where a ratio is not of like with like.
#pragma once

#include "harness/judge/compare/compare.h"
#include "harness/present/tables/table.h"

// For the table of one group, which has at least one case.
void comparison_notes_add(struct table *table, struct compared_cases group);
// For a table of geometric means, over the programs among the cases or over the graphs.
void mean_notes_add(struct table *table, struct compared_cases cases, bool of_programs);
