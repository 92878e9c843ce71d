// All of a result's tables, as data. The terminal and the exports show these.
#pragma once

#include "harness/present/tables/table.h"
#include "harness/result/result.h"

struct result_tables {
  // One or more for each workload, then those of the paper that the run reproduces, if any.
  struct table_list tables;
  // The cases that are not ok or not run, with reasons. It may have no rows.
  struct table *problems;
  // It has only notes, on the machine, the source of the counts, and how to read the tables.
  struct table *legend;
};

struct result_tables result_tables_create(const struct result *result);

// Prints them on standard output.
void result_tables_print(const struct result *result);
