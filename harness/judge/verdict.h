// Every decision about one group of cases, as plain data. harness/present/ only renders it.
#pragma once

#include "harness/judge/gap.h"
#include "harness/judge/payback.h"

// Who has the best time in one phase, by how much, and why.
struct phase_verdict {
  struct contest contest;
  struct standings standings;
  struct gap gap; // from the rival to the first leader; with no rival, from the last to the first
};

struct group_verdict {
  struct cases group;
  struct phase_verdict cost, use; // in the two phases of struct kind_phases
  // The first again, among the cases with one thread. It is empty unless the best had more.
  struct phase_verdict one_thread;
  struct caveats caveats;

  // Only for a graph:
  struct payback payback;
  // With only one layout to rank, its traversal's time before the collection over that after it.
  // VERDICT_EQUAL says that nothing has moved.
  struct ratio layout_gain;

  // Only for a program:
  struct cases smallest_heap; // the collectors that need the least memory, if that was searched for
  // If no collection took place: a heap that would cause some, or NAN if it makes too little
  // garbage.
  double heap_to_collect_bytes;
};

struct group_verdicts {
  LIST_OF(struct group_verdict);
};

// One for each group, in the order of the result. They live in the pool.
struct group_verdicts judge_result(const struct result *result);
