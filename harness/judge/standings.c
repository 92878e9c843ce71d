#include "harness/judge/standings.h"

// The model's counts are exact, but a few misses more or less should not make a winner.
#define ALIKE_COUNTS 1.01

static bool is_behind(const struct contest *contest, struct ratio to_best) {
  if (contest->metric.source == SOURCE_MODEL)
    return to_best.value > ALIKE_COUNTS;
  return to_best.verdict == VERDICT_HIGHER && ratio_matters(to_best);
}

// Looks at every pair of leaders, or among very many at each with the best. The rounds that are
// needed follow from the mean noise of the pairs that are in doubt: an interval that is only 5%
// wide either leaves out 1 or lies within 5% of it.
static void judge_tie(const struct contest *contest, struct cases leaders,
                      struct standings *standings) {
  struct ratio_estimate sum = {0};
  double in_doubt = 0;
  for (size_t i = 1; i < leaders.count; i++)
    for (size_t j = 0; j < (leaders.count <= MOST_CASES_IN_PAIRS ? i : 1); j++) {
      struct ratio ratio = contest_ratio(contest, leaders.items[i], leaders.items[j]);
      if (ratio.verdict != VERDICT_UNCLEAR || ratio_spread(ratio) <= CLOSE_RATIO)
        continue;
      struct ratio_estimate pair = contest_estimate(contest, leaders.items[i], leaders.items[j]);
      sum.variance += pair.variance;
      sum.freedom += pair.freedom;
      in_doubt++;
    }
  standings->standing = in_doubt > 0 ? STANDING_NOISY : STANDING_CLOSE;
  if (in_doubt == 0 || isnan(sum.variance))
    return;
  standings->rounds_needed = estimate_rounds_needed(
      (struct ratio_estimate){1, sum.variance / in_doubt, sum.freedom / in_doubt},
      metric_statistic(leaders.items[0], contest->phase, contest->metric).samples.count,
      contest_comparisons(contest, leaders.items[1], leaders.items[0]), sqrt(CLOSE_RATIO));
}

static void add_leader(const struct contest *contest, struct cases *leaders,
                       const struct result_case *entrant) {
  LIST_ADD(leaders, entrant);
  FOR_EACH (other, contest_team_of(contest, entrant))
    if (other != entrant)
      LIST_ADD(leaders, other);
}

struct standings standings_of(const struct contest *contest, struct cases entrants) {
  if (entrants.count == 0)
    return (struct standings){STANDING_EMPTY, .rounds_needed = NAN};
  struct standings standings = {entrants.count > 1 ? STANDING_WON : STANDING_ALONE,
                                .rounds_needed = NAN};
  struct cases ranked = contest_rank(contest, entrants), ahead = {0};
  LIST_ADD(&ahead, ranked.items[0]);
  for (size_t i = 1; i < ranked.count; i++) {
    const struct result_case *entry = ranked.items[i];
    struct ratio ratio = contest_ratio(contest, entry, ranked.items[0]);
    if (ratio.verdict == VERDICT_TOO_FEW)
      return (struct standings){STANDING_TOO_FEW, .rounds_needed = NAN};
    if (!is_behind(contest, ratio)) {
      LIST_ADD(&ahead, entry);
    } else if (!standings.rival || (case_declares(entry, DECLARES_BASELINE) &&
                                    !case_declares(standings.rival, DECLARES_BASELINE))) {
      standings.rival = entry;
      standings.margin = ratio;
    }
  }
  if (ahead.count > 1)
    judge_tie(contest, ahead, &standings);
  for (size_t i = 0; i < ahead.count; i++)
    add_leader(contest, &standings.leaders, ahead.items[i]);
  return standings;
}

const struct result_case *best_among(const struct contest *contest, struct cases cases) {
  struct cases entrants = {0};
  FOR_EACH (entry, cases) {
    const struct result_case *entrant = contest_entrant_for(contest, entry);
    if (contest_ranks(contest, entrant) && !cases_hold(entrants, entrant))
      LIST_ADD(&entrants, entrant);
  }
  struct cases leaders = standings_of(contest, entrants).leaders;
  const struct result_case *best = NULL;
  FOR_EACH (entry, entrants)
    if ((leaders.count == 0 || cases_hold(leaders, entry)) &&
        (!best || metric_value(entry, contest->phase, contest->metric) <
                      metric_value(best, contest->phase, contest->metric)))
      best = entry;
  return best;
}

struct cases leaders_in_turn(struct case_groups series, enum phase phase) {
  struct cases holders = {0};
  const char *holder = "";
  FOR_EACH (group, series) {
    struct contest contest = contest_create(group, phase, time_metric);
    struct standings standings = standings_of(&contest, contest.entrants);
    if (standings.rival &&
        !LIST_ANY(leader, standings.leaders, name_equals(leader->spec.collector, holder))) {
      LIST_ADD(&holders, standings.leaders.items[0]);
      holder = standings.leaders.items[0]->spec.collector;
    }
  }
  return holders;
}
