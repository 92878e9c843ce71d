// What a collector declares about itself, as a result records it. Whatever must tell one kind of
// collector from another asks for these, and never for a name.
#pragma once

#include "harness/result/result.h"

enum declared_trait {
  DECLARES_MOVES, // these eight are those of collectors/runtime/collector.h
  DECLARES_KEEPS_ORDER,
  DECLARES_KEEPS_GARBAGE,
  DECLARES_KEEPS_CYCLES,
  DECLARES_OPAQUE,
  DECLARES_FORKS,
  DECLARES_LAYOUT_CONTROL,
  DECLARES_CONCURRENT,
  DECLARES_NEVER_TRACES,  // it has no collection that finds what the roots reach
  DECLARES_FREES_BY_HAND, // the program tells it of each death
  DECLARES_FORESEES,      // it is told the order of the traversal
  DECLARES_BASELINE,      // others are compared with it, unless the user chooses another
  DECLARED_TRAITS,
};

static const char *const declared_trait_names[DECLARED_TRAITS] = {
    "moves",          "keeps-order", "keeps-garbage", "keeps-cycles",  "opaque",   "forks",
    "layout-control", "concurrent",  "never-traces",  "frees-by-hand", "foresees", "baseline"};

static inline bool case_declares(const struct result_case *entry, enum declared_trait trait) {
  return texts_hold(entry->spec.collector_traits, declared_trait_names[trait]);
}
