#include "harness/judge/payback.h"

#include "harness/judge/compare/ratios.h"
#include "harness/result/cases.h"

static double sample_or_zero(const struct result_case *entry, enum phase phase, size_t round) {
  struct doubles samples = entry->phases[phase].time_ns.samples;
  return round < samples.count ? samples.items[round] : 0;
}

// A copy whose collection also holds the marking of hot objects and one traversal. So those sums
// can have a contest like any other time.
static const struct result_case *with_first_traversal(const struct result_case *entry) {
  struct doubles sums = {0};
  for (size_t round = 0; round < entry->phases[PHASE_COLLECT].time_ns.samples.count; round++)
    LIST_ADD(&sums, sample_or_zero(entry, PHASE_MARK_HOT, round) +
                        sample_or_zero(entry, PHASE_COLLECT, round) +
                        sample_or_zero(entry, PHASE_TRAVERSE_AFTER, round));
  struct result_case *copy = case_copy(entry);
  copy->phases[PHASE_COLLECT].time_ns =
      sums.count > 0 ? statistic_of(sums.items, sums.count) : (struct statistic){ABSENT};
  return copy;
}

static double traversals_to_catch_up(const struct contest *traversal,
                                     const struct result_case *entry,
                                     const struct result_case *leader) {
  struct compared_case compared = {entry, leader};
  LIST_ADD(&compared.ratios, ratio_within_group(traversal, entry, leader));
  struct break_even even = break_even_of(&compared);
  bool is_clear = ratio_matters(compared.ratios.items[0].ratio);
  return is_clear && even.outcome == BREAK_EVEN_AFTER ? value_of(even.traversals) : NAN;
}

// The first to catch up with the leader later than the leader took over. It has no entry if none
// does.
static struct takeover next_takeover(const struct contest *traversal, struct cases rivals,
                                     struct takeover leader) {
  struct takeover next = {NULL, INFINITY};
  for (size_t i = 0; i < rivals.count; i++) {
    double traversals = traversals_to_catch_up(traversal, rivals.items[i], leader.entry);
    if (traversals > leader.traversals && traversals < next.traversals)
      next = (struct takeover){rivals.items[i], traversals};
  }
  return next;
}

struct payback payback_of(const struct contest *traversal, struct cases best_layouts) {
  struct cases rivals = cases_where(traversal->contestants, case_does_whole_job, true);
  struct cases copies = {0};
  for (size_t i = 0; i < rivals.count; i++)
    LIST_ADD(&copies, with_first_traversal(rivals.items[i]));
  struct contest sums = contest_create(copies, PHASE_COLLECT, time_metric);
  struct payback payback = {0};
  if (sums.entrants.count < 2)
    return payback;
  struct cases leaders = standings_of(&sums, sums.entrants).leaders;
  for (size_t i = 0; i < leaders.count; i++) {
    LIST_ADD(&payback.first_leaders, case_find(rivals, &leaders.items[i]->spec));
    if (!payback.lasting_leader)
      payback.lasting_leader = case_find(best_layouts, &leaders.items[i]->spec);
  }
  if (payback.lasting_leader || payback.first_leaders.count == 0)
    return payback;
  struct takeover leader = {payback.first_leaders.items[0], 0};
  while ((leader = next_takeover(traversal, rivals, leader)).entry)
    LIST_ADD(&payback.takeovers, leader);
  return payback;
}
