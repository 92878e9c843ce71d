// What the hardware's counts say about a gap between two cases, and whether the model agrees.
#pragma once

#include "harness/result/metric.h"

// Misses for each object or operation.
struct two_counts {
  double slow, fast;
};

struct evidence {
  bool exists; // the hardware counted some cache level's misses in both cases
  // The deepest level at which the hardware or the model sees a clear difference, or else the
  // deepest that was counted. A level whose event is suspect is taken only if all are.
  struct metric level;
  struct two_counts hardware, model;
  bool is_suspect;
  bool contradicts_model; // only one of the two sees the difference, or they see opposite ones
};

struct evidence evidence_of(const struct result_case *slow, const struct result_case *fast,
                            enum phase phase);
