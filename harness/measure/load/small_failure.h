// A fault is far easier to understand in a heap of five objects than in one of a million.
#pragma once

#include "base/basics.h"
#include "base/error.h"

struct small_failure {
  const char *fault;   // what went wrong; NULL if nothing did
  const char *graph;   // such as "tree at 128 bytes"
  const char *command; // that shows it again
};

// Most faults show in graphs up to the first size, which are quick to try.
enum { SMALL_GRAPH_BYTES = 16 * KIB, LARGEST_TRIED_BYTES = 8 * MIB };

// Gives the collector ("name" or "name:key=value") each built-in graph in a child process. The size
// doubles from `least_bytes` up to `most_bytes`, and the search ends at the first failure.
struct small_failure small_failure_find(const char *collector, size_t least_bytes,
                                        size_t most_bytes, uint64_t seed);

// Ample time for a sound collector to collect that much once.
unsigned seconds_to_collect(size_t bytes);
