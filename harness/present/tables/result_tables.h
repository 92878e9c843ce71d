// All of a result's tables, as data. The terminal, the exports and the report show these.
#pragma once

#include "harness/present/tables/table.h"
#include "harness/result/result.h"

// One or more for each workload; those of the paper that the run reproduces, if any; and the next
// function's, if that has rows.
struct table_list result_tables(const struct result *result);
// The cases that are not ok or not run, with reasons.
struct table *problems_table(const struct result *result);
// Sentences on the machine, the source of the counts, and how to read the tables.
struct texts result_legend(const struct result *result);

// Prints the legend and the tables on standard output.
void result_print(const struct result *result);
