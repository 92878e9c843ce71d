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

static const char *fingerprint_in(const struct result_case *entry, enum phase phase) {
  return layout_in(&entry->layout, phase).fingerprint;
}

bool layouts_are_identical(const struct result_case *a, const struct result_case *b,
                           enum phase phase) {
  return fingerprint_in(a, phase) &&
         texts_are_equal(fingerprint_in(a, phase), fingerprint_in(b, phase));
}

// The fingerprint of the layout whose traversal the contest times, or NULL.
static const char *timed_layout(const struct contest *contest, const struct result_case *entry) {
  return contest->metric.kind == METRIC_TIME ? fingerprint_in(entry, contest->phase) : NULL;
}

// Cases that share their samples have the same key.
static const char *samples_key(const struct result_case *entry, enum phase phase) {
  if (!entry->phases[phase].shared.value)
    return pool_format("own %p", (const void *)entry);
  struct text_stream *key = text_stream_begin();
  FOR_EACH (sample, entry->phases[phase].time_ns.samples)
    fprintf(key->out, "%a ", sample);
  return text_stream_end(key);
}

static bool share_samples(const struct result_case *a, const struct result_case *b,
                          enum phase phase) {
  return a->phases[phase].shared.value && b->phases[phase].shared.value &&
         texts_are_equal(samples_key(a, phase), samples_key(b, phase));
}

enum caveat_kind contest_caveat(const struct contest *contest, const struct result_case *entry) {
  return why_unranked(entry, contest->phase, contest->nobody_collected);
}

bool contest_ranks(const struct contest *contest, const struct result_case *entry) {
  return !isnan(metric_value(entry, contest->phase, contest->metric)) &&
         !contest_caveat(contest, entry);
}

// NOT_FOUND if the case stands for itself alone.
static size_t team_number(const struct contest *contest, const struct result_case *entry) {
  const char *layout = timed_layout(contest, entry);
  return layout && contest_ranks(contest, entry) ? texts_find(contest->teams.keys, layout)
                                                 : NOT_FOUND;
}

struct cases contest_team_of(const struct contest *contest, const struct result_case *entry) {
  size_t team = team_number(contest, entry);
  return team == NOT_FOUND ? (struct cases){0} : contest->teams.items[team];
}

const struct result_case *contest_entrant_for(const struct contest *contest,
                                              const struct result_case *entry) {
  size_t team = team_number(contest, entry);
  return team == NOT_FOUND ? entry : contest->entrants.items[team];
}

static bool is_entrant(const struct contest *contest, const struct result_case *entry) {
  return contest_ranks(contest, entry) && contest_entrant_for(contest, entry) == entry;
}

// Among very many contestants, a sample of the pairs will do. They stand in a circle, and each gets
// a few partners at the same distances, so that all count equally.
static double usual_variance(const struct contest *contest) {
  enum { FEW_PARTNERS = 8 };
  struct cases cases = contest->independent;
  bool takes_all = cases.count <= MOST_CASES_IN_PAIRS;
  double *variances =
      memory_zeroed(cases.count * (takes_all ? cases.count : FEW_PARTNERS), sizeof *variances);
  size_t count = 0;
  for (size_t i = 0; i < cases.count; i++)
    for (size_t j = 0; j < (takes_all ? i : FEW_PARTNERS); j++) {
      size_t partner = takes_all ? j : (i + 1 + j * cases.count / (2 * FEW_PARTNERS)) % cases.count;
      struct ratio_estimate pair =
          metric_estimate(cases.items[i], cases.items[partner], contest->phase, contest->metric);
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
  if (!estimate_exists(own) || contest->independent.count <= 2)
    return own;
  // The usual variance weighs as much as one degree of freedom for each rival of a contestant.
  double lent = (double)(contest->independent.count - 1);
  double most_ordinary = MOST_ORDINARY_VARIANCE * contest->usual_variance;
  if (own.variance > most_ordinary)
    lent *= pow(most_ordinary / own.variance, 2);
  double freedom = own.freedom + lent;
  return (struct ratio_estimate){
      own.value, (own.freedom * own.variance + lent * contest->usual_variance) / freedom, freedom};
}

size_t contest_comparisons(const struct contest *contest, const struct result_case *entry,
                           const struct result_case *baseline) {
  bool compete = contest_ranks(contest, entry) && contest_ranks(contest, baseline);
  return count_pairs(compete ? contest->independent : contest->measured);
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
  struct contest contest = {phase, metric, group, nobody_collected(group)};
  FOR_EACH (entry, group) {
    if (isnan(metric_value(entry, phase, metric)))
      continue;
    LIST_ADD(&contest.measured, entry);
    if (!contest_caveat(&contest, entry))
      LIST_ADD(&contest.contestants, entry);
  }
  FOR_EACH (entry, contest.contestants)
    ADD_UNDER_KEY(&contest.teams,
                  timed_layout(&contest, entry) ?: pool_format("alone %zu", contest.teams.count),
                  entry);
  struct texts keys = {0};
  FOR_EACH (entry, contest.contestants)
    if (texts_add_new(&keys, samples_key(entry, phase)) == contest.independent.count)
      LIST_ADD(&contest.independent, entry);
  FOR_EACH (team, contest.teams)
    LIST_ADD(&contest.entrants, case_that_declares(team, DECLARES_BASELINE) ?: team.items[0]);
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
  if (baseline == contest->winner && is_entrant(contest, entry))
    interval.low = fmax(interval.low, contest->least_lead);
  if (entry == contest->winner && is_entrant(contest, baseline))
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
  bool time_one_layout =
      timed_layout(contest, entry) && layouts_are_identical(entry, baseline, contest->phase);
  if (ratio.verdict != VERDICT_MISSING &&
      (time_one_layout ||
       (contest->metric.source != SOURCE_MODEL && share_samples(entry, baseline, contest->phase))))
    ratio.verdict = VERDICT_EQUAL;
  return ratio;
}
