// The table of workloads, and how a graph is made from one. What each workload provides is in
// api/gclab/parts/workload.h.
#pragma once

#include "base/options.h"
#include "base/random.h"
#include "gclab/parts/workload.h"
#include "workloads/graph.h"

enum allocation_order { ORDER_FRESH, ORDER_SCATTERED };
enum death_pattern { DEATHS_INDEPENDENT, DEATHS_CLUSTERED };
enum traversal_order {
  TRAVERSE_DEPTH,
  TRAVERSE_BREADTH,
  TRAVERSE_MIRROR,
  TRAVERSE_SHUFFLED,
  TRAVERSE_BREADTH_SHUFFLED,
  TRAVERSE_LOOKUP,
};

// Makes the two GCLAB_ORDER_OPTIONS agree, since order=scattered and scatter=1 mean the same.
bool order_options_resolve(struct settings *settings, struct error *error);

// From workloads/table.c, and NULL-terminated. The table has the built-in workloads, and then any
// that were loaded.
extern const struct workload *const built_in_workloads[];
extern const struct workload *const *workload_table;
void workload_table_add(const struct workload *workload);

// Holds the options of a graph that was read from a file.
enum orphan_rule { ORPHANS_ROOT, ORPHANS_GARBAGE };
enum soft_rule { SOFT_STRONG, SOFT_WEAK };
enum root_order { ROOTS_FORWARD, ROOTS_REVERSED };
extern const struct workload file_workload;

// Reads "name" or "name:key=value:...". Returns NULL on error.
const struct workload *workload_parse(const char *text, struct settings *settings,
                                      struct error *error);

// The finished graph of a generated workload, with its garbage and its allocation order. False if
// the generator made no sound graph.
bool workload_generate(const struct workload *workload, const struct workload_input *input,
                       struct graph *graph, struct error *error);
// Applies file_workload's options to a graph that was read.
bool workload_adapt_file(const struct workload_input *input, struct graph *graph,
                         struct error *error);
