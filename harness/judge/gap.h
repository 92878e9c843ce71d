// Why one collector takes longer than another: what the hardware counted, and the model's causes.
#pragma once

#include "harness/judge/contest.h"

// A figure in the slower case, and in the faster one.
struct two_figures {
  double slow, fast;
};

// What the slower case does. Each comment says what the cause's figures are.
enum cause_kind {
  NO_CAUSE,
  CAUSE_SERIAL_MISSES,    // the share of the last level's misses that overlap no other
  CAUSE_MORE_MISSES,      // the misses at its level, for each object or operation
  CAUSE_CONFLICT_MISSES,  // the same, if most of the extra ones are conflict misses
  CAUSE_NO_PREFETCHING,   // the share of the last level's misses that no prefetch hides
  CAUSE_LESS_PREFETCHING, // the same
  CAUSE_DISORDER,         // the same, if the faster case hides its own by reading in order
  CAUSE_SERIAL_WAITING,   // this and the rest: cycles for each object or operation
  CAUSE_OVERLAPPED_WAITING,
  CAUSE_COMPUTING,
  CAUSE_PAGE_WALKS,
};

struct cause {
  enum cause_kind kind;
  struct two_figures figures;
  enum metric_kind level; // only for the two kinds that count misses
};

// Misses for each object or operation.
struct evidence {
  bool exists; // the hardware counted some cache level's misses in both cases
  // The deepest level at which the hardware or the model sees a clear difference, or else the
  // deepest that was counted. A level whose event is suspect is taken only if all are.
  struct metric level;
  struct two_figures hardware, model;
  bool is_suspect;
  bool contradicts_model; // only one of the two sees the difference, or they see opposite ones
};

struct gap {
  const struct result_case *slow, *fast; // NULL if there are no two cases to contrast
  enum phase phase;
  double measured;  // the slow case's time over the fast one's
  double estimated; // the same in the model; NAN if the gap is small or the model cannot be asked
  bool model_disagrees; // the two are too far apart for the model to give a cause
  // The largest cause, and the next if that one explains too little. There are none if the
  // hardware's counts can be trusted and contradict the model.
  struct cause cause, second_cause;
  struct evidence evidence;
};

// Between two entrants of a contest of times.
struct gap gap_between(const struct result *result, const struct contest *contest,
                       const struct result_case *slow, const struct result_case *fast);
// Between the slowest and the fastest of the entrants that the model can be asked about.
struct gap widest_gap(const struct result *result, const struct contest *contest);
