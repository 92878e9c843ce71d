#include "harness/judge/standings.h"

#include "harness/result/cases.h"

// The model's counts are exact, but a few misses more or less should not make a winner.
#define ALIKE_COUNTS 1.01

// An interval that reaches this share of the way across a true gap shows it in four runs of five.
#define SHARE_OF_GAP 0.7

// An interval that is only 5% wide either leaves out 1 or lies within 5% of it.
static double rounds_at_worst(struct ratio_estimate estimate, size_t rounds, size_t comparisons) {
  if (!estimate_exists(estimate))
    return NAN;
  return estimate_rounds_needed(estimate, rounds, comparisons, sqrt(CLOSE_RATIO));
}

static double rounds_for_gap(struct ratio_estimate estimate, size_t rounds, double at_worst) {
  double gap = fmax(estimate.value, 1 / estimate.value);
  if (!estimate_exists(estimate) || gap <= CLOSE_RATIO)
    return NAN;
  double needed = estimate_rounds_needed(estimate, rounds, 1, pow(gap, SHARE_OF_GAP));
  return needed < at_worst ? needed : NAN;
}

struct rounds_needed rounds_to_settle(struct ratio_estimate estimate, size_t rounds) {
  double at_worst = rounds_at_worst(estimate, rounds, 1);
  return (struct rounds_needed){at_worst, rounds_for_gap(estimate, rounds, at_worst)};
}

static bool is_behind(const struct contest *contest, struct ratio to_best) {
  if (contest->metric.source == SOURCE_MODEL)
    return to_best.value > ALIKE_COUNTS;
  return to_best.verdict == VERDICT_HIGHER && ratio_matters(to_best);
}

// Looks at every pair of leaders. The rounds that are needed follow from the mean noise of the
// pairs that are in doubt.
static void judge_leaders(const struct contest *contest, struct standings *standings) {
  const struct result_case **leaders = standings->leaders.items;
  struct ratio_estimate sum = {0};
  double in_doubt = 0;
  for (size_t i = 0; i < standings->leaders.count; i++)
    for (size_t j = 0; j < i; j++) {
      struct ratio ratio = contest_ratio(contest, leaders[i], leaders[j]);
      standings->spread = fmax(standings->spread, ratio_spread(ratio));
      if (ratio.verdict != VERDICT_UNCLEAR || ratio_spread(ratio) <= CLOSE_RATIO)
        continue;
      struct ratio_estimate pair = contest_estimate(contest, leaders[i], leaders[j]);
      sum.variance += pair.variance;
      sum.freedom += pair.freedom;
      in_doubt++;
    }
  standings->standing = in_doubt > 0 ? STANDING_NOISY : STANDING_CLOSE;
  standings->rounds = (struct rounds_needed){NAN, NAN};
  if (in_doubt == 0 || isnan(sum.variance))
    return;
  size_t rounds = metric_statistic(leaders[0], contest->phase, contest->metric).samples.count;
  struct ratio_estimate mean = {1, sum.variance / in_doubt, sum.freedom / in_doubt};
  double at_worst =
      rounds_at_worst(mean, rounds, contest_comparisons(contest, leaders[1], leaders[0]));
  struct ratio_estimate gap = contest_estimate(contest, leaders[1], leaders[0]);
  standings->rounds = (struct rounds_needed){at_worst, rounds_for_gap(gap, rounds, at_worst)};
}

struct standings standings_of(const struct contest *contest, struct cases entrants) {
  struct cases ranked = contest_rank(contest, entrants);
  struct standings standings = {STANDING_WON};
  LIST_ADD(&standings.leaders, ranked.items[0]);
  for (size_t i = 1; i < ranked.count; i++) {
    const struct result_case *entry = ranked.items[i];
    struct ratio ratio = contest_ratio(contest, entry, ranked.items[0]);
    if (ratio.verdict == VERDICT_TOO_FEW)
      return (struct standings){STANDING_TOO_FEW};
    if (!is_behind(contest, ratio)) {
      LIST_ADD(&standings.leaders, entry);
    } else if (!standings.rival || case_has_collector(entry, "cheney")) {
      standings.rival = entry;
      standings.margin = ratio;
    }
  }
  if (standings.leaders.count > 1)
    judge_leaders(contest, &standings);
  return standings;
}
