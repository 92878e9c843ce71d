// The parts from which result_tables.c and the report put their tables together.
#pragma once

#include "harness/present/tables/result_tables.h"
#include "harness/result/metric.h"

// Adds the tables of one group of cases, unless none of them is ok.
void workload_tables_add(struct table_list *list, struct cases group);

// Adds the floors' times under those of a graph's collectors. A result without an access floor gets
// the time of memcpy. The cases are those of one group that are ok, at least one.
void floor_rows_add(struct table *table, struct cases cases);
// Adds a table of the same cases' CPU times and speed-ups, if any has several threads.
void threads_table_add(struct table_list *list, struct cases cases);

// Adds a table of the pauses, stalls, threads and barriers of those that are concurrent, if any is.
void concurrent_table_add(struct table_list *list, struct cases cases);

// Adds notes on deferred sweeping, a child process's work, marking, waste, leaks, page faults,
// fragmentation and a dump's orphans. The cases are those of one group that are ok, at least one.
void cost_notes_add(struct table *table, struct cases cases);

// Adds a note for each level at which the model finds many conflict misses in the phase.
void conflict_notes_add(struct table *table, struct cases cases, enum phase phase);

// Adds Appel and Bendiksen's tables 1 and 2, if the run reproduces that paper.
void appel_tables_add(struct table_list *list, const struct result *result);
