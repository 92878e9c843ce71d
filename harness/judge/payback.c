#include "harness/judge/payback.h"

// All that is paid once for a layout: the collection, and marking what is hot.
static double layout_cost_ns(const struct result_case *entry) {
  return metric_value(entry, PHASE_COLLECT, time_metric) +
         fmax(0, metric_value(entry, PHASE_MARK_HOT, time_metric));
}

// A traversal that pays for barrier work is dearer than those after it, which are not measured. So
// both traversals must be ranked.
struct break_even break_even_of(const struct contest *collection, const struct contest *traversal,
                                const struct result_case *entry,
                                const struct result_case *baseline) {
  if (!contest_ranks(traversal, entry) || !contest_ranks(traversal, baseline))
    return (struct break_even){BREAK_EVEN_ABSENT};
  double extra_ns = layout_cost_ns(entry) - layout_cost_ns(baseline);
  double saved_ns = metric_value(baseline, PHASE_TRAVERSE_AFTER, time_metric) -
                    metric_value(entry, PHASE_TRAVERSE_AFTER, time_metric);
  enum verdict collects = contest_ratio(collection, entry, baseline).verdict;
  enum verdict traverses = contest_ratio(traversal, entry, baseline).verdict;
  bool traverses_faster = traverses == VERDICT_LOWER && saved_ns > 0;
  bool traverses_slower = traverses == VERDICT_HIGHER && saved_ns < 0;
  if (traverses == VERDICT_EQUAL && collects == VERDICT_LOWER && extra_ns < 0)
    return (struct break_even){BREAK_EVEN_AT_ONCE, known(0)};
  if (traverses == VERDICT_EQUAL && collects == VERDICT_HIGHER && extra_ns > 0)
    return (struct break_even){BREAK_EVEN_NEVER, unknown_number};
  if (traverses_faster && extra_ns > 0)
    return (struct break_even){BREAK_EVEN_AFTER, known(extra_ns / saved_ns)};
  if (traverses_faster && extra_ns <= 0)
    return (struct break_even){BREAK_EVEN_AT_ONCE, known(0)};
  if (traverses_slower && extra_ns < 0)
    return (struct break_even){BREAK_EVEN_UNTIL, known(extra_ns / saved_ns)};
  if (traverses_slower && extra_ns >= 0)
    return (struct break_even){BREAK_EVEN_NEVER, unknown_number};
  return (struct break_even){BREAK_EVEN_UNCLEAR, unknown_number};
}

const char *const break_even_names[] = {"", "unclear", "at-once", "after", "until", "never"};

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

// The first to catch up with the leader later than the leader took over. It has no entry if none
// does.
static struct takeover next_takeover(const struct contest *collection,
                                     const struct contest *traversal, struct takeover leader) {
  struct takeover next = {NULL, INFINITY};
  FOR_EACH (entry, collection->contestants) {
    struct break_even even = break_even_of(collection, traversal, entry, leader.entry);
    double traversals = even.outcome == BREAK_EVEN_AFTER ? value_of(even.traversals) : NAN;
    if (traversals > leader.traversals && traversals < next.traversals &&
        ratio_matters(contest_ratio(traversal, entry, leader.entry)))
      next = (struct takeover){entry, traversals};
  }
  return next;
}

struct payback payback_of(const struct contest *collection, const struct contest *traversal,
                          struct cases best_layouts) {
  struct cases rivals = collection->contestants, copies = {0};
  struct places_by_key originals = {0}, best = {0};
  for (size_t i = 0; i < rivals.count; i++) {
    spec_index_add(&originals, &rivals.items[i]->spec, i);
    if (contest_ranks(traversal, rivals.items[i]))
      LIST_ADD(&copies, with_first_traversal(rivals.items[i]));
  }
  for (size_t i = 0; i < best_layouts.count; i++)
    spec_index_add(&best, &best_layouts.items[i]->spec, i);
  struct contest sums = contest_create(copies, PHASE_COLLECT, time_metric);
  struct payback payback = {0};
  if (sums.entrants.count < 2)
    return payback;
  FOR_EACH (leader, standings_of(&sums, sums.entrants).leaders) {
    const struct result_case *entry = rivals.items[spec_index_find(&originals, &leader->spec)];
    LIST_ADD(&payback.first_leaders, entry);
    if (!payback.lasting_leader && spec_index_find(&best, &entry->spec) != NOT_FOUND)
      payback.lasting_leader = entry;
  }
  if (payback.lasting_leader || payback.first_leaders.count == 0)
    return payback;
  struct takeover leader = {payback.first_leaders.items[0], 0};
  while ((leader = next_takeover(collection, traversal, leader)).entry)
    LIST_ADD(&payback.takeovers, leader);
  return payback;
}
