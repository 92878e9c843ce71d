// All of a result's tables, as data. The terminal, the exports and the report show these.
#pragma once

#include "harness/judge/compare/compare.h"
#include "harness/present/tables/table.h"
#include "harness/present/words/words.h"

// One or more for each workload; those of the paper that the run reproduces, if any; and the next
// function's, if that has rows.
struct table_list result_tables(const struct result *result);
// The cases that are not ok or not run, with reasons.
struct table *problems_table(const struct result *result);
// Sentences on the machine, the source of the counts, and how to read the tables.
struct texts result_legend(const struct result *result);

// Prints the legend and the tables on standard output.
void result_print(const struct result *result);

// Shows the summary of harness/present/words/words.h.

// The sentences of this many workloads are short enough to stand alone. Those of more may need the
// table of leaders.
enum { FEW_WORKLOADS = 3 };

// A row for each of the first `rows` workloads, with the names of its leaders.
struct table *leaders_table(struct group_verdicts verdicts, size_t rows);
// A row for each workload, with its sentences.
struct table *summary_table(const struct result *result);

// Prints the summary on standard output. If the sentences of many workloads do not fit on the
// screen, the table of leaders follows them, and that does.
void summary_print(const struct result *result);

// Shows a comparison on the terminal.

// Prints tables on standard output. The warnings are left to the caller.
void comparison_print(const struct comparison *comparison);

// The table of one group's collectors against their baseline, in one of the phase_sets. There must
// be at least one.
struct table *comparison_table(const char *title, struct compared_cases group, size_t set);
