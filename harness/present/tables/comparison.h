// Shows a comparison on the terminal.
#pragma once

#include "harness/judge/compare/compare.h"
#include "harness/present/tables/table.h"

// Prints tables on standard output. The warnings are left to the caller.
void comparison_print(const struct comparison *comparison);

// The table of one group's collectors against their baseline. There must be at least one.
struct table *comparison_table(const char *title, struct compared_cases group);
