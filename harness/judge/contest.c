// Three ideas make a contest fair (docs/comparing.md).
// 1. Seven rounds say little about the noise of one pair, so it is averaged with that of the other
//    pairs, after Smyth's moderated t (2004).
// 2. Among many pairs some differ by chance, so each interval is widened for the number of pairs.
// 3. Whether the best case is truly the best needs no such widening, as long as it passes a
//    two-sided test against every rival (Hung and Fithian, "Rank verification for exponential
//    families"). The best of many equals is seldom far ahead of the second best.
#include "harness/judge/contest.h"

// Both are multiples of a variance, and were chosen by simulation. Towards the usual variance, no
// pair counts for more than the first times the median. A pair with more than the second times the
// usual variance is taken to be noisier in truth, and relies ever more on its own.
#define MOST_COUNTED_VARIANCE 5.0
#define MOST_ORDINARY_VARIANCE 3.0

static size_t count_pairs(struct cases cases) {
  return cases.count < 2 ? 1 : cases.count * (cases.count - 1) / 2;
}

bool layouts_are_identical(const struct result_case *a, const struct result_case *b,
                           enum phase phase) {
  bool is_before = phase == PHASE_TRAVERSE_BEFORE;
  const char *first = (is_before ? a->layout.before : a->layout.after).fingerprint;
  const char *second = (is_before ? b->layout.before : b->layout.after).fingerprint;
  return (is_before || phase == PHASE_TRAVERSE_AFTER) && first && texts_are_equal(first, second);
}

static bool time_one_layout(const struct contest *contest, const struct result_case *a,
                            const struct result_case *b) {
  return contest->metric.kind == METRIC_TIME && layouts_are_identical(a, b, contest->phase);
}

static void enter(struct contest *contest, const struct result_case *entry) {
  FOR_EACH_POINTER (entrant, contest->entrants) {
    if (!time_one_layout(contest, *entrant, entry))
      continue;
    if (case_declares(entry, DECLARES_BASELINE) && !case_declares(*entrant, DECLARES_BASELINE))
      *entrant = entry;
    return;
  }
  LIST_ADD(&contest->entrants, entry);
}

const struct result_case *contest_entrant_for(const struct contest *contest,
                                              const struct result_case *entry) {
  bool competes = cases_hold(contest->contestants, entry);
  return LIST_FIND(entrant, contest->entrants, competes && time_one_layout(contest, entrant, entry))
             ?: entry;
}

static double usual_variance(const struct contest *contest) {
  struct cases cases = contest->contestants;
  double *variances = memory_zeroed(count_pairs(cases), sizeof *variances);
  size_t count = 0;
  for (size_t i = 0; i < cases.count; i++)
    for (size_t j = 0; j < i; j++) {
      struct ratio_estimate pair =
          metric_estimate(cases.items[i], cases.items[j], contest->phase, contest->metric);
      if (estimate_exists(pair))
        variances[count++] = pair.variance;
    }
  sort_numbers(variances, count);
  double most = MOST_COUNTED_VARIANCE * quantile(variances, count, 0.5), mean = 0;
  for (size_t i = 0; i < count; i++)
    mean += fmin(variances[i], most) / (double)count;
  free(variances);
  return mean;
}

struct ratio_estimate contest_estimate(const struct contest *contest,
                                       const struct result_case *entry,
                                       const struct result_case *baseline) {
  struct ratio_estimate own = metric_estimate(entry, baseline, contest->phase, contest->metric);
  if (!estimate_exists(own) || contest->contestants.count <= 2)
    return own;
  // The usual variance weighs as much as one degree of freedom for each rival of a contestant.
  double lent = (double)(contest->contestants.count - 1);
  double most_ordinary = MOST_ORDINARY_VARIANCE * contest->usual_variance;
  if (own.variance > most_ordinary)
    lent *= pow(most_ordinary / own.variance, 2);
  double freedom = own.freedom + lent;
  return (struct ratio_estimate){
      own.value, (own.freedom * own.variance + lent * contest->usual_variance) / freedom, freedom};
}

size_t contest_comparisons(const struct contest *contest, const struct result_case *entry,
                           const struct result_case *baseline) {
  bool compete =
      cases_hold(contest->contestants, entry) && cases_hold(contest->contestants, baseline);
  return count_pairs(compete ? contest->contestants : contest->measured);
}

static double cost_over(const struct contest *contest, const struct result_case *entry,
                        const struct result_case *baseline) {
  struct ratio_estimate estimate =
      metric_estimate(entry, baseline, contest->phase, contest->metric);
  return estimate_exists(estimate)
             ? estimate.value
             : metric_ratio(entry, baseline, contest->phase, contest->metric, true).value;
}

static const struct result_case *best_of(const struct contest *contest, struct cases entrants) {
  const struct result_case *best = entrants.items[0];
  for (size_t i = 1; i < entrants.count; i++)
    if (cost_over(contest, entrants.items[i], best) < 1)
      best = entrants.items[i];
  return best;
}

// Equal ones keep their order.
struct cases contest_rank(const struct contest *contest, struct cases entrants) {
  const struct result_case *best = best_of(contest, entrants);
  struct cases ranked = LIST_WHERE(entry, entrants, true);
  LIST_SORT(entry, ranked, entry == best ? 0 : cost_over(contest, entry, best));
  return ranked;
}

static void find_winner(struct contest *contest) {
  const struct result_case *best = best_of(contest, contest->entrants);
  double least_lead = INFINITY;
  FOR_EACH (rival, contest->entrants) {
    if (rival == best)
      continue;
    double lead = estimate_interval(contest_estimate(contest, rival, best), 1).low;
    if (isnan(lead) || lead <= 1)
      return;
    least_lead = fmin(least_lead, lead);
  }
  contest->winner = best;
  contest->least_lead = least_lead;
}

struct contest contest_create(struct cases group, enum phase phase, struct metric metric) {
  struct contest contest = {phase, metric, group};
  FOR_EACH (entry, group) {
    if (isnan(metric_value(entry, phase, metric)))
      continue;
    LIST_ADD(&contest.measured, entry);
    if (!why_unranked(group, entry, phase)) {
      LIST_ADD(&contest.contestants, entry);
      enter(&contest, entry);
    }
  }
  contest.usual_variance = usual_variance(&contest);
  if (contest.entrants.count > 1)
    find_winner(&contest);
  return contest;
}

static struct interval interval_of(const struct contest *contest, struct ratio_estimate estimate,
                                   const struct result_case *entry,
                                   const struct result_case *baseline) {
  struct interval interval =
      estimate_interval(estimate, contest_comparisons(contest, entry, baseline));
  if (entry == baseline)
    return (struct interval){1, 1};
  if (baseline == contest->winner && cases_hold(contest->entrants, entry))
    interval.low = fmax(interval.low, contest->least_lead);
  if (entry == contest->winner && cases_hold(contest->entrants, baseline))
    interval.high = fmin(interval.high, 1 / contest->least_lead);
  return interval;
}

struct ratio contest_ratio(const struct contest *contest, const struct result_case *entry,
                           const struct result_case *baseline) {
  struct ratio_estimate estimate = contest_estimate(contest, entry, baseline);
  struct ratio ratio =
      estimate_exists(estimate)
          ? ratio_judged(estimate.value, interval_of(contest, estimate, entry, baseline))
          : metric_ratio(entry, baseline, contest->phase, contest->metric, true);
  if (ratio.verdict != VERDICT_MISSING && time_one_layout(contest, entry, baseline))
    ratio.verdict = VERDICT_EQUAL;
  return ratio;
}
