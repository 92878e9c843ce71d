// What a workload provides. A graph workload has `generate`; a program has `run`.
#pragma once

#include "gclab/parts/graph.h"
#include "gclab/parts/options.h"
#include "gclab/parts/random.h"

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

extern const char *const gclab_allocation_order_names[];
extern const char *const gclab_death_pattern_names[];
extern const char *const walk_names[];      // every traversal order but lookup
extern const char *const traversal_names[]; // and lookup

#define GCLAB_ORDER_OPTIONS                                                                        \
  CHOICE_OPTION("order", "fresh", gclab_allocation_order_names,                                    \
                "allocated as a program would, or in a seeded shuffle"),                           \
      REAL_OPTION("scatter", "0", 0, 1, "the share allocated out of order; 1 is order=scattered")
#define GCLAB_TRAVERSE_OPTION(preset, names)                                                       \
  CHOICE_OPTION("traverse", preset, names, "how the traversal visits objects")
#define GCLAB_AGE_OPTIONS                                                                          \
  INTEGER_OPTION("age", "4", 0, 100, "further collections after the first"),                       \
      REAL_OPTION("churn", "0.1", 0, 1, "the live share that is replaced before each of them")

// The options of every generated graph.
#define GRAPH_OPTIONS(traversal, names)                                                            \
  GCLAB_ORDER_OPTIONS,                                                                             \
      REAL_OPTION("garbage", "0.25", 0, 0.95, "the dead share of the bytes allocated"),            \
      CHOICE_OPTION("deaths", "independent", gclab_death_pattern_names,                            \
                    "dead objects lie singly, or in runs"),                                        \
      GCLAB_TRAVERSE_OPTION(traversal, names), GCLAB_AGE_OPTIONS

// For generators: fills graph.keys and graph.training_keys with `count` draws each.
void graph_draw_keys(struct graph *graph, size_t count, struct random *random,
                     word (*draw)(const void *context, struct random *random), const void *context);
