// Every decision about one group of cases, as plain data. harness/present/ only renders it.
#pragma once

#include "harness/judge/gap.h"
#include "harness/judge/payback.h"
#include "harness/judge/types.h"

// Who has the best time in one phase, by how much, and why.
struct phase_verdict {
  struct contest contest;
  struct standings standings;
  struct gap gap; // from the rival to the first leader; with no rival, from the last to the first
  struct ratio repeated_margin; // that of the standings, once a traversal's time has settled
};

// How many times as fast one walk is after one collector as after another.
struct walk_gain {
  const struct result_case *entry; // the first collector's case on that walk
  struct ratio gain;
};

struct walk_range {
  const char *gainer, *rival; // NULL if the walks agree
  struct walk_gain least, most;
};

struct group_verdict {
  struct cases group;
  struct phase_verdict cost, use; // in those two of the group_phases
  // The first again, among the cases with one thread. It is empty unless the best had more.
  struct phase_verdict one_thread;
  struct type_verdict types;
  struct caveats caveats;

  // Only for a graph:
  // The same two verdicts on the first collection. They are empty unless the heap was aged.
  struct phase_verdict first_cost, first_use;
  // Their best's margins over the aged heap's best. VERDICT_MISSING unless that is clearly behind.
  struct ratio first_cost_upset, first_use_upset;
  struct payback payback;
  bool is_only_walk;       // of a heap dump
  struct walk_range walks; // only in the last group of a file's walks
  // With only one layout to rank, its traversal's time before the collection over that in `use`.
  // VERDICT_EQUAL says that nothing has moved.
  struct ratio layout_gain;

  // Only for a file:
  struct ratio loss; // the traversal of the heap as it was given, over the walk floor
  // `use` again, among the cases that have a runtime's flag. It is empty if that says nothing new.
  struct phase_verdict with_flags;
  struct walk_range root_orders; // as `walks`, for the two orders of the roots
  double untried_root_share; // source.root_order_share, if it matters and only one order was run;
                             // else 0
  // Only in a dump's last group:
  double growth;             // its size in gclab over that in its runtime, or NAN
  struct properties holders; // the names to walk from

  // Only for a program:
  struct cases smallest_heap; // the collectors that need the least memory, if that was searched for
  // If no collection took place: a heap that would cause some, or NAN if it makes too little
  // garbage.
  double heap_to_collect_bytes;
};

struct group_verdicts {
  LIST_OF(struct group_verdict);
};

// Sets all that depends on a file's other groups. From walks.c.
void judge_walks(struct group_verdicts verdicts);

// One for each group, in the order of the result. They live in the pool.
struct group_verdicts judge_result(const struct result *result);
