// Fills a workload's table row by row. Each cell comes with its column's heading, and the first row
// of a table declares the columns. So every row must add the same cells in the same order.
#pragma once

#include "harness/present/tables/result_tables.h"

struct row {
  struct table *table;
  bool is_first;
};

// "traverse after", and "traverse, per object".
const char *phase_label(enum phase phase);
const char *phase_heading(const struct result_case *entry, enum phase phase);

// Adds a table with "GROUP: TOPIC" as its title, and with the caveats of its concurrent cases.
struct table *start_table(struct table_list *list, struct cases cases, const char *topic);
// The topic, and that it is not about the aged heap if the cases have one.
static inline const char *about_first_collection(const char *topic, struct cases cases) {
  return case_is_aged(cases.items[0]) ? pool_format("%s in the first collection", topic) : topic;
}

// Begins a row with the name of the case's collector.
struct row start_row(struct table *table, const struct result_case *entry);

void add_name(struct row row, const char *heading, const char *name);
// `group` is a heading over several neighbouring columns, or NULL.
void declare_column(struct row row, const char *group, const char *heading);
// `format` is from base/units.h.
struct table_cell *add_figure(struct row row, const char *group, const char *heading, double value,
                              const char *(*format)(double));
// Adds a cell with the text, and a question mark after it if the statistic is suspect. If the
// statistic has a caveat, a note under the table gives it and calls the statistic `name`.
struct table_cell *table_add_with_caveat(struct table *table, const char *text, const char *name,
                                         const struct statistic *statistic);
// Adds the note "OPENING: a, b, c", unless the list is empty.
void add_list_note(struct table *table, const char *opening, struct texts items);
// Adds the wider side of the 95% interval, as a share of the median.
void add_spread(struct row row, const char *group, const struct statistic *statistic);

// The parts from which result_tables.c and the report put their tables together.

// Adds the tables of one group of cases, unless none of them is ok.
void workload_tables_add(struct table_list *list, struct cases group);

// Adds a table of the types that one of the group's phases waits for, if it has types.
void types_table_add(struct table_list *list, struct cases group, enum phase phase);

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
