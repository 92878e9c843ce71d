// Shows the summary of harness/present/words/summary.h.
#pragma once

#include "harness/present/tables/table.h"
#include "harness/present/words/summary.h"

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
