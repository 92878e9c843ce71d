// The work of the child process: measuring one group.
#pragma once

#include "harness/measure/trial/trial.h"

#include <stdio.h>

// The child reports in lines. "B 3" says that it begins a piece of work for the group's collector
// 3, with -1 for all of them, or with -2 for the floors; "C 3 {...}" gives that collector's
// finished case.
enum { REPORT_BEGIN = 'B', REPORT_CASE = 'C', ALL_COLLECTORS = -1, THE_FLOORS = -2 };

// How many pieces of work the child begins for a case that ends well.
size_t rounds_pieces_for_a_case(const struct run_environment *environment);

// Measures the pending collectors, then ends the process. It ends early after a failed case, which
// may have damaged the memory that the others share.
_Noreturn void rounds_run(const struct run_environment *environment, const struct group *group,
                          const bool *pending, FILE *reports);
