// Which accesses follow a mispredicted branch? The trace has no branches, but each path through the
// code makes its own pattern of header loads, other loads, stores and prefetches. So this predicts
// the kind of each access from the kinds before it, as a processor predicts a branch from the
// branches before it, and takes a wrong guess for a misprediction. Like TAGE (Seznec and Michaud,
// 2006) it trusts a long history where it has needed one before, and otherwise a short one.
#pragma once

#include "collectors/runtime/trace.h"

enum { KIND_BITS = 2, SHORT_HISTORY_BITS = 6 * KIND_BITS, LONG_PLACE_BITS = 14 };

// All zeros is a predictor that knows nothing.
struct branch_predictor {
  uint8_t by_short_history[1 << SHORT_HISTORY_BITS], by_long_history[1 << LONG_PLACE_BITS];
  uint64_t short_history, long_history;
};

// Sets mispredicted[i] for each of the entries.
void branches_predict(struct branch_predictor *predictor, const struct trace_buffer *buffer,
                      size_t count, bool *mispredicted);
