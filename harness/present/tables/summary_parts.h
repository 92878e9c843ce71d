// The parts of a summary. A group is an array of cases, as result_groups gives them.
#pragma once

#include "harness/present/tables/table.h"

#include <jansson.h>

// Adds the tables of one group, unless none of its cases is ok.
void workload_tables_add(struct table_list *list, const json_t *group);

// Adds notes on deferred sweeping, a child's work, marking, waste, leaks, page faults,
// fragmentation and a dump's orphans.
void cost_notes_add(struct table *table, const json_t *cases);

// Adds Appel and Bendiksen's tables 1 and 2, as far as the result has their cases.
void appel_tables_add(struct table_list *list, const json_t *result);

struct table *findings_table(const json_t *result);
struct table *legend_table(const json_t *result);
