// A contest compares the cases of one group by one metric of one phase. The verdicts, `gclab
// compare` and the papers' tables all take their ratios from it, so they agree with each other.
#pragma once

#include "harness/judge/caveats.h"
#include "harness/judge/ratio.h"

// Up to this many cases, gclab works on every pair of them. Beyond it, the work for each case is
// bounded, so that time and memory grow only in proportion to the cases.
enum { MOST_CASES_IN_PAIRS = 64 };

struct contest {
  enum phase phase;
  struct metric metric;
  struct cases group;
  bool nobody_collected;
  struct cases measured;    // the cases that have a value
  struct cases contestants; // those of them that are ranked: see why_unranked
  // The contestants again, but for the time of a traversal only one of each layout. That one is
  // the baseline, or else the first, so the choice owes nothing to the times.
  struct cases entrants;
  struct cases independent; // the contestants again, but only one of those that share their samples
  struct case_groups teams; // for each entrant, the contestants that it stands for, and itself
  double usual_variance;    // of the ratio of two contestants
  const struct result_case *winner; // NULL unless an entrant is shown to beat all the others
  double least_lead;                // each of them costs at least this many times as much
};

// Whether two cases' traversals in this phase met every live object in the same place.
bool layouts_are_identical(const struct result_case *a, const struct result_case *b,
                           enum phase phase);

struct contest contest_create(struct cases group, enum phase phase, struct metric metric);

// Each takes a case of the contest's group. The first is why_unranked, and the second says whether
// it is a contestant.
enum caveat_kind contest_caveat(const struct contest *contest, const struct result_case *entry);
bool contest_ranks(const struct contest *contest, const struct result_case *entry);

// The contestants that leave the same layout as this one, if they share an entrant; or else none.
struct cases contest_team_of(const struct contest *contest, const struct result_case *entry);
// The entrant that stands for a contestant. Any other case stands for itself.
const struct result_case *contest_entrant_for(const struct contest *contest,
                                              const struct result_case *entry);

// The cost of any case of the group over that of another. The interval allows for the user's
// picking any pair after seeing the figures. Times of identical layouts get VERDICT_EQUAL.
struct ratio contest_ratio(const struct contest *contest, const struct result_case *entry,
                           const struct result_case *baseline);

// The estimate behind that ratio, and the number of comparisons that its interval allows for.
struct ratio_estimate contest_estimate(const struct contest *contest,
                                       const struct result_case *entry,
                                       const struct result_case *baseline);
size_t contest_comparisons(const struct contest *contest, const struct result_case *entry,
                           const struct result_case *baseline);

// Some of the entrants, at least one, with the one that did best first.
struct cases contest_rank(const struct contest *contest, struct cases entrants);
