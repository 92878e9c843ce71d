// What a workload provides. A graph workload has `generate`; a program has `run`.
#pragma once

#include "base/options.h"
#include "base/random.h"
#include "workloads/graph.h"

struct heap;
struct traversal;

struct workload_input {
  const struct settings *settings;
  size_t live_bytes; // to aim for, in the base object format
  uint64_t seed;
};

struct outcome {
  uint64_t checksum;
  size_t operations;
  bool wrong; // the program found its own answer to be wrong
};

struct workload {
  struct component about;
  const char *operation; // what `look_up` or `run` counts, in the singular

  // Adds the live objects and the roots. The objects are added in the order in which a program
  // would allocate them, or else graph.order is set to that.
  void (*generate)(struct graph *graph, const struct workload_input *input, struct random *random);
  // Optional. Looks for one of graph.keys, and returns a checksum of what it found.
  uint64_t (*look_up)(const struct traversal *traversal, word key);
  bool cyclic_garbage;

  // To run under `malloc` too, it gives a free hint for every object as it dies. At each allocation
  // the roots reach no object that has had its hint.
  struct outcome (*run)(struct heap *heap, const struct workload_input *input);
  // Optional. For a program that its options size, not --size: its peak live bytes.
  size_t (*fixed_live_bytes)(const struct settings *settings);
};

enum allocation_order { ORDER_FRESH, ORDER_SCATTERED };
enum death_pattern { DEATHS_INDEPENDENT, DEATHS_CLUSTERED };
enum traversal_order {
  TRAVERSE_DEPTH,
  TRAVERSE_BREADTH,
  TRAVERSE_MIRROR,
  TRAVERSE_SHUFFLED,
  TRAVERSE_LOOKUP,
};
extern const char *const allocation_order_names[];
extern const char *const death_pattern_names[];
extern const char *const walk_names[];      // every traversal order but lookup
extern const char *const traversal_names[]; // and lookup

#define ORDER_OPTIONS                                                                              \
  CHOICE_OPTION("order", "fresh", allocation_order_names,                                          \
                "allocated as a program would, or in a seeded shuffle"),                           \
      REAL_OPTION("scatter", "0", 0, 1, "the share allocated out of order; 1 is order=scattered")
#define TRAVERSE_OPTION(preset, names)                                                             \
  CHOICE_OPTION("traverse", preset, names, "how the traversal visits objects")

// The options of every generated graph.
#define GRAPH_OPTIONS(traversal, names)                                                            \
  ORDER_OPTIONS, REAL_OPTION("garbage", "0.25", 0, 0.95, "the dead share of the bytes allocated"), \
      CHOICE_OPTION("deaths", "independent", death_pattern_names,                                  \
                    "dead objects lie singly, or in runs"),                                        \
      TRAVERSE_OPTION(traversal, names)

// Makes the two ORDER_OPTIONS agree, since order=scattered and scatter=1 mean the same.
bool order_options_resolve(struct settings *settings, struct error *error);

// From workloads/table.c, and NULL-terminated. The table has the built-in workloads, and then any
// that were loaded.
extern const struct workload *const built_in_workloads[];
extern const struct workload *const *workload_table;
void workload_table_add(const struct workload *workload);

// Holds the options of a graph that was read from a file.
enum orphan_rule { ORPHANS_ROOT, ORPHANS_GARBAGE };
enum soft_rule { SOFT_STRONG, SOFT_WEAK };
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

// For generators: fills graph.keys and graph.training_keys with `count` draws each.
void graph_draw_keys(struct graph *graph, size_t count, struct random *random,
                     word (*draw)(const void *context, struct random *random), const void *context);
