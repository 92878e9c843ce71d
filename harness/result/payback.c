#include "harness/result/payback.h"

#include "harness/result/cases.h"
#include "harness/result/compare/ratios.h"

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
  return even.outcome == BREAK_EVEN_AFTER ? value_of(even.traversals) : NAN;
}

struct payback payback_of(const struct contest *traversal, struct cases best_layouts) {
  struct cases originals = cases_where(traversal->contestants, case_does_whole_job, true);
  struct cases copies = {0};
  for (size_t i = 0; i < originals.count; i++)
    LIST_ADD(&copies, with_first_traversal(originals.items[i]));
  struct contest sums = contest_create(copies, PHASE_COLLECT, time_metric);
  struct payback payback = {.traversals = NAN};
  if (sums.entrants.count < 2)
    return payback;
  payback.at_first = standings_of(&sums, sums.entrants);
  struct cases *leaders = &payback.at_first.leaders, ranked = contest_rank(&sums, sums.entrants);
  for (size_t i = 0; i < leaders->count; i++)
    leaders->items[i] = case_find(originals, &leaders->items[i]->spec);
  for (size_t i = 0; i < ranked.count && !payback.in_the_end && leaders->count > 0; i++)
    payback.in_the_end = case_find(best_layouts, &ranked.items[i]->spec);
  if (payback.in_the_end && !cases_hold(*leaders, payback.in_the_end))
    payback.traversals = traversals_to_catch_up(traversal, payback.in_the_end, leaders->items[0]);
  return payback;
}
