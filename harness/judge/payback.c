#include "harness/judge/payback.h"

const char *const break_even_names[] = {"", "unclear", "at-once", "after", "until", "never"};

struct payback_contests payback_contests_of(struct cases group, const struct phase_set *phases) {
  bool has_repeats = IS_PRESENT(group_example(group)->phases[phases->repeated]);
  return (struct payback_contests){
      contest_create(group, phases->collect, time_metric),
      contest_create(group, phases->use, time_metric),
      contest_create(group, has_repeats ? phases->repeated : phases->use, time_metric)};
}

// How many nanoseconds longer one case takes than another, with what the ratio's interval allows.
struct excess {
  double value, low, high;
  enum verdict verdict;
};

// The interval is scaled by the longer time, since the other may be only that of reading the clock.
static struct excess excess_of(const struct contest *contest, const struct result_case *entry,
                               const struct result_case *other) {
  struct ratio ratio = contest_ratio(contest, entry, other);
  double ns = metric_value(entry, contest->phase, time_metric);
  double other_ns = metric_value(other, contest->phase, time_metric);
  if (ratio.verdict == VERDICT_EQUAL)
    return (struct excess){0, 0, 0, ratio.verdict};
  double low = ns > other_ns ? ns - ns / ratio.interval.low : other_ns * (ratio.interval.low - 1);
  double high =
      ns > other_ns ? ns - ns / ratio.interval.high : other_ns * (ratio.interval.high - 1);
  return (struct excess){ns - other_ns, fmin(low, ns - other_ns), fmax(high, ns - other_ns),
                         ratio.verdict};
}

// Marking what is hot is also paid once for a layout.
static double marking_ns(const struct result_case *entry) {
  return fmax(0, metric_value(entry, PHASE_MARK_HOT, time_metric));
}

static double layout_cost_ns(const struct contest *collection, const struct result_case *entry) {
  return metric_value(entry, collection->phase, time_metric) + marking_ns(entry);
}

static struct excess extra_cost(const struct contest *collection, const struct result_case *entry,
                                const struct result_case *other) {
  struct excess cost = excess_of(collection, entry, other);
  double marking = marking_ns(entry) - marking_ns(other);
  return (struct excess){cost.value + marking, cost.low + marking, cost.high + marking,
                         cost.verdict};
}

static double traversals_to_repay(double debt, double first_saving, double later_saving) {
  if (debt <= fmax(0, first_saving))
    return debt > 0 ? debt / first_saving : 0;
  return later_saving > 0 ? 1 + (debt - first_saving) / later_saving : INFINITY;
}

// A program's first traversal finds the caches somewhere between cold and settled, so the range
// allows for either saving there. An unclear outcome stands for no clear saving once settled.
static struct break_even repayment(const struct payback_contests *contests,
                                   const struct result_case *debtor,
                                   const struct result_case *other) {
  struct excess debt = extra_cost(&contests->collection, debtor, other);
  struct excess first = excess_of(&contests->first, other, debtor);
  struct excess later = excess_of(&contests->settled, other, debtor);
  struct interval range = {traversals_to_repay(debt.low, fmax(first.high, later.high), later.high),
                           traversals_to_repay(debt.high, fmin(first.low, later.low), later.low)};
  if (later.verdict == VERDICT_HIGHER && later.value > 0)
    return (struct break_even){
        BREAK_EVEN_AFTER, known(traversals_to_repay(debt.value, first.value, later.value)), range};
  bool saves_nothing = later.verdict == VERDICT_LOWER ||
                       (debt.low > 0 && first.verdict == VERDICT_LOWER && later.value <= 0);
  if (later.verdict == VERDICT_TOO_FEW)
    return (struct break_even){BREAK_EVEN_UNCLEAR, unknown_number, {NAN, NAN}};
  if ((saves_nothing && first.value < debt.value) || range.low > MOST_TRAVERSALS)
    return (struct break_even){BREAK_EVEN_NEVER, unknown_number, {NAN, NAN}};
  return (struct break_even){BREAK_EVEN_UNCLEAR,
                             unknown_number,
                             {range.low, INFINITY},
                             .pays_if_cold = first.low > fmax(0, debt.high)};
}

// A traversal that pays for barrier work is no measure of a layout, so both must be ranked.
struct break_even break_even_of(const struct payback_contests *contests,
                                const struct result_case *entry,
                                const struct result_case *baseline) {
  static const enum break_even_outcome seen_from_other_side[] = {
      [BREAK_EVEN_AFTER] = BREAK_EVEN_UNTIL,
      [BREAK_EVEN_NEVER] = BREAK_EVEN_AT_ONCE,
      [BREAK_EVEN_UNCLEAR] = BREAK_EVEN_UNCLEAR};
  if (!contest_ranks(&contests->first, entry) || !contest_ranks(&contests->first, baseline))
    return (struct break_even){BREAK_EVEN_ABSENT, .range = {NAN, NAN}};
  if (extra_cost(&contests->collection, entry, baseline).value > 0)
    return repayment(contests, entry, baseline);
  struct break_even even = repayment(contests, baseline, entry);
  even.outcome = seen_from_other_side[even.outcome];
  if (even.outcome != BREAK_EVEN_UNTIL)
    even.range = (struct interval){NAN, NAN};
  if (even.outcome == BREAK_EVEN_AT_ONCE)
    even.traversals = known(0);
  return even;
}

static double settled_ns(const struct payback_contests *contests, const struct result_case *entry) {
  return metric_value(contest_entrant_for(&contests->settled, entry), contests->settled.phase,
                      time_metric);
}

static double total_ns(const struct payback_contests *contests, const struct result_case *entry,
                       double traversals) {
  return layout_cost_ns(&contests->collection, entry) +
         metric_value(entry, contests->first.phase, time_metric) +
         (traversals - 1) * settled_ns(contests, entry);
}

// The first to catch up with the leader, in whole traversals; of several, the one that is then
// furthest ahead. It has no entry if none does.
static struct challenge next_takeover(const struct payback_contests *contests, struct cases rivals,
                                      const struct result_case *leader) {
  struct challenge next = {NULL, leader};
  double soonest = INFINITY;
  FOR_EACH (entry, rivals) {
    struct ratio settled = contest_ratio(&contests->settled, entry, leader);
    if (settled.verdict != VERDICT_LOWER || !ratio_matters(settled) ||
        settled_ns(contests, entry) >= settled_ns(contests, leader))
      continue;
    struct break_even even = repayment(contests, entry, leader);
    double traversals = fmax(1, ceil(value_of(even.traversals)));
    if (traversals < soonest ||
        (traversals == soonest &&
         total_ns(contests, entry, soonest) < total_ns(contests, next.entry, soonest))) {
      next = (struct challenge){entry, leader, even};
      soonest = traversals;
    }
  }
  return next;
}

static struct challenge vain_challenge(const struct payback_contests *contests, struct cases rivals,
                                       const struct result_case *leader) {
  struct challenge best = {0};
  FOR_EACH (entry, rivals) {
    struct ratio first = contest_ratio(&contests->first, entry, best.entry ?: leader);
    if (first.verdict == VERDICT_LOWER && ratio_matters(first))
      best = (struct challenge){entry, leader, repayment(contests, entry, leader)};
  }
  return best.break_even.outcome == BREAK_EVEN_AFTER ? (struct challenge){0} : best;
}

// One that marks hot objects is among them only if it is the cheapest of all even so.
static struct cases quickest_of(const struct contest *collection, struct cases rivals) {
  double least_ns = INFINITY;
  FOR_EACH (entry, rivals)
    least_ns = fmin(least_ns, layout_cost_ns(collection, entry));
  struct cases starters = LIST_WHERE(
      entry, rivals, marking_ns(entry) == 0 || layout_cost_ns(collection, entry) <= least_ns);
  return standings_of(collection, starters).leaders;
}

struct payback payback_of(const struct payback_contests *contests) {
  struct cases rivals =
      LIST_WHERE(entry, contests->collection.contestants, contest_ranks(&contests->first, entry));
  struct cases quickest = quickest_of(&contests->collection, rivals);
  struct payback payback = {.has_equals = quickest.count > 1};
  if (rivals.count < 2 || quickest.count == 0)
    return payback;
  LIST_SORT(entry, quickest, settled_ns(contests, entry));
  const struct result_case *leader = payback.first_leader = quickest.items[0];
  for (struct challenge next; (next = next_takeover(contests, rivals, leader)).entry;) {
    LIST_ADD(&payback.takeovers, next);
    leader = next.entry;
  }
  payback.in_vain = vain_challenge(contests, rivals, leader);
  return payback;
}
