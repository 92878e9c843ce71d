// Weighs a graph's collection against the traversals that follow it, back to back. A collector that
// takes longer may leave a layout that soon makes up for it.
#pragma once

#include "harness/judge/standings.h"

// A collection that cannot have paid for itself after this many traversals never does.
enum { MOST_TRAVERSALS = 1000 };

// When a collector is ahead of the baseline, counting one collection and the traversals after it.
enum break_even_outcome {
  BREAK_EVEN_ABSENT,  // the comparison is not of a graph's collection and traversal times
  BREAK_EVEN_UNCLEAR, // the settled traversals are not shown to differ
  BREAK_EVEN_AT_ONCE,
  BREAK_EVEN_AFTER,
  BREAK_EVEN_UNTIL,
  BREAK_EVEN_NEVER,
};

struct break_even {
  enum break_even_outcome outcome;
  struct number traversals;
  // Around that count. If it is unclear whether a dearer collection pays, this has the least count
  // that it could take, and no upper end. Otherwise it is NAN.
  struct interval range;
  bool pays_if_cold; // though it is unclear, a first traversal from cold caches repays it
};

// "unclear", "at-once", "after", "until" or "never"; "" if it is absent.
extern const char *const break_even_names[];

// The contests of one group's times. In a result that has no repeated traversals, `settled` is that
// of the first traversal.
struct payback_contests {
  struct contest collection, first, settled;
};

struct payback_contests payback_contests_of(struct cases group, const struct phase_set *phases);

struct break_even break_even_of(const struct payback_contests *contests,
                                const struct result_case *entry,
                                const struct result_case *baseline);

struct challenge {
  const struct result_case *entry, *leader;
  struct break_even break_even;
};

// Only the collectors that are ranked in every contest take part.
struct payback {
  // Of those that collect fastest, the one with the best settled traversal. NULL if there are no
  // two to compare.
  const struct result_case *first_leader;
  bool has_equals; // others collect about as fast
  // Each collector that takes the lead in turn, as the traversals add up.
  struct {
    LIST_OF(struct challenge);
  } takeovers;
  // The collector with the best first traversal, if it is not shown ever to take the lead.
  struct challenge in_vain;
};

struct payback payback_of(const struct payback_contests *contests);
