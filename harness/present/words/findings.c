// Asks each group its questions, and puts the standings of each contest into words.
#include "harness/present/words/findings.h"

#include "base/units.h"
#include "harness/judge/concurrency.h"
#include "harness/judge/explanation.h"
#include "harness/judge/layouts.h"
#include "harness/judge/standings.h"
#include "harness/judge/threads.h"
#include "harness/present/words/phrases.h"
#include "harness/result/cases.h"

#include <string.h>

// An end that is rounded to 1.00 would hide that the interval leaves out 1.
static const char *interval_end(double end) {
  if (fabs(end - 1) < 0.005)
    return end > 1 ? "just over 1" : "just under 1";
  return pool_text(format_number(end).text);
}

static const char *as_fast_as(struct ratio ratio, const char *other) {
  return pool_format("%s as fast as %s (%s to %s)", format_multiple(ratio.value).text, other,
                     interval_end(ratio.interval.low), interval_end(ratio.interval.high));
}

static const char *within(double spread) {
  double percent = spread <= CLOSE_RATIO ? (CLOSE_RATIO - 1) * 100 : ceil((spread - 1) * 100);
  return pool_format("within %.0f%%", percent);
}

// A sentence to follow another, or nothing.
static const char *how_to_settle(struct rounds_needed rounds) {
  if (isnan(rounds.at_worst))
    return "";
  if (isnan(rounds.if_gap_is_real))
    return pool_format(" About %.0f rounds would settle it.", rounds.at_worst);
  return pool_format(" About %.0f rounds would settle it, or %.0f if the gap seen is real.",
                     rounds.at_worst, rounds.if_gap_is_real);
}

static const char *too_few_samples(void) {
  return pool_format("too few samples to tell; use --repeat %d or more.", FEWEST_SAMPLES_FOR_ORDER);
}

static const char *describe_winner(const struct contest *contest,
                                   const struct standings *standings) {
  struct cases winners = contest_same_layout(contest, standings->leaders.items[0]);
  return pool_format("%s%s: %s.", names_of(winners), winners.count > 1 ? " (one layout)" : "",
                     as_fast_as(standings->margin, standings->rival->spec.collector));
}

static const char *describe_tie(const struct contest *contest, const struct standings *standings) {
  const char *leaders = names_of(standings->leaders);
  if (contest->entrants.count < contest->contestants.count)
    leaders = pool_format("the layouts of %s", leaders);
  const char *margin = NULL;
  if (standings->rival && case_has_collector(standings->rival, "cheney"))
    margin = pool_format("%s is %s", standings->leaders.items[0]->spec.collector,
                         as_fast_as(standings->margin, standings->rival->spec.collector));
  if (standings->standing == STANDING_CLOSE)
    return pool_format("%s are %s of each other%s%s.", leaders, within(standings->spread),
                       margin ? ", and " : "", text_or_empty(margin));
  return pool_format("%s%stoo noisy to tell between %s.%s", text_or_empty(margin),
                     margin ? ", but it is " : "", leaders, how_to_settle(standings->rounds));
}

// Only a time that includes collection gains from more threads.
static bool mixes_threads(const struct contest *contest, struct cases entrants) {
  return phase_has_collection(contest->phase) && cases_differ_in_threads(entrants);
}

// The standings are among the entrants, which are two or more.
static const char *describe_times(const struct contest *contest, struct cases entrants,
                                  const struct standings *standings) {
  if (standings->standing == STANDING_TOO_FEW)
    return too_few_samples();
  return pool_format(
      "%s%s",
      (standings->standing == STANDING_WON ? describe_winner : describe_tie)(contest, standings),
      mixes_threads(contest, entrants) ? " This is wall time, with unequal numbers of threads."
                                       : "");
}

// This function and those that follow each answer a question, or return NULL if they cannot.
static const char *fastest(const struct contest *contest, struct cases entrants) {
  if (entrants.count < 2)
    return NULL;
  struct standings standings = standings_of(contest, entrants);
  return describe_times(contest, entrants, &standings);
}

// A collector that frees little is left out, since it would lead only because it does less.
static const char *fastest_with_one_thread(const struct contest *contest) {
  struct cases alone = cases_where(contest->entrants, case_has_one_thread, true);
  return mixes_threads(contest, contest->entrants)
             ? fastest(contest, cases_where(alone, case_frees_little, false))
             : NULL;
}

static const char *fewest_misses(struct cases group) {
  struct contest contest =
      contest_create(group, PHASE_TRAVERSE_AFTER, (struct metric){SOURCE_MODEL, METRIC_L1_MISSES});
  if (contest.entrants.count < 2)
    return NULL;
  struct standings standings = standings_of(&contest, contest.entrants);
  const char *leaders = pool_format("%s%s", names_of(standings.leaders),
                                    standings.leaders.count > 1 ? " (within 1%)" : "");
  if (!standings.rival)
    return pool_format("%s.", leaders);
  return pool_format("%s: %s of %s's.", leaders, format_multiple(1 / standings.margin.value).text,
                     standings.rival->spec.collector);
}

// A single collector has no rival, but the layout it leaves can be compared with the one it found.
static const char *traversal_change(const struct result_case *entry) {
  const char *name = entry->spec.collector;
  if (layout_is_unchanged(entry))
    return pool_format("%s leaves the layout as it was.", name);
  struct doubles before = entry->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples;
  struct doubles after = entry->phases[PHASE_TRAVERSE_AFTER].time_ns.samples;
  struct ratio ratio = ratio_paired(before, after);
  if (ratio.verdict == VERDICT_MISSING || ratio.verdict == VERDICT_TOO_FEW)
    return NULL;
  if (ratio_matters(ratio))
    return pool_format("after %s it is %s.", name, as_fast_as(ratio, "before"));
  if (ratio.verdict != VERDICT_UNCLEAR || ratio_spread(ratio) <= CLOSE_RATIO)
    return pool_format("after %s its time is %s of what it was.", name,
                       within(ratio_spread(ratio)));
  return pool_format("too noisy to tell whether %s changes its time.%s", name,
                     how_to_settle(rounds_to_settle(estimate_paired(before, after), after.count)));
}

static const char *identical_layouts(const struct contest *contest) {
  struct texts sets = {0};
  for (size_t i = 0; i < contest->entrants.count; i++) {
    struct cases alike = contest_same_layout(contest, contest->entrants.items[i]);
    if (alike.count > 1)
      LIST_ADD(&sets, all_names_of(alike));
  }
  if (sets.count == 0)
    return NULL;
  return pool_format("%s.", texts_joined(sets, "; also "));
}

static const char *smallest_heap(struct cases cases) {
  double least = NAN;
  for (size_t i = 0; i < cases.count; i++)
    least = fmin(least, value_of(cases.items[i]->program.minimum_heap_bytes));
  struct cases leaders = {0};
  for (size_t i = 0; i < cases.count; i++)
    if (value_of(cases.items[i]->program.minimum_heap_bytes) == least)
      LIST_ADD(&leaders, cases.items[i]);
  if (leaders.count == 0)
    return NULL;
  return pool_format("%s: %s.", names_of(leaders), format_bytes(least).text);
}

static const char *caution(struct cases group) {
  struct cases disturbed = cases_where(group, case_kept_preempted_turns, true);
  if (disturbed.count == 0)
    return NULL;
  return pool_format("the machine was busy, so some times of %s are too long.",
                     names_of(disturbed));
}

static void add_finding(struct findings *findings, struct cases group, const char *question,
                        const char *answer) {
  if (answer)
    LIST_ADD(findings, (struct finding){&group.items[0]->spec, question, answer});
}

// A collector may lead only because it does less. If so, those that do it all are ranked as well.
static void add_collection_findings(struct findings *findings, const struct result *result,
                                    struct cases group) {
  struct contest contest = contest_create(group, PHASE_COLLECT, time_metric);
  if (contest.entrants.count < 2)
    return;
  struct standings standings = standings_of(&contest, contest.entrants);
  const char *answer = describe_times(&contest, contest.entrants, &standings);
  struct cases sparing = cases_where(standings.leaders, case_frees_little, true);
  for (size_t i = 0; i < sparing.count; i++)
    answer = pool_format("%s %s %s frees only %s of the garbage.", answer, i ? "And" : "But",
                         sparing.items[i]->spec.collector,
                         format_percent(case_freed_share(sparing.items[i])).text);
  add_finding(findings, group, "fastest collection", answer);
  struct cases thorough = cases_where(contest.entrants, case_frees_little, false);
  if (sparing.count > 0 && thorough.count > 0)
    add_finding(
        findings, group, "fastest that frees garbage",
        fastest(&contest, thorough)
            ?: pool_format("%s is the only one that frees most of it.", names_of(thorough)));
  add_finding(findings, group, "fastest with one thread", fastest_with_one_thread(&contest));
  add_finding(findings, group, "why collections differ", explain_widest_gap(result, &contest));
}

static void add_traversal_finding(struct findings *findings, struct cases group,
                                  const char *question, const char *answer) {
  if (answer)
    add_finding(
        findings, group, question,
        pool_format("%s The walk is %s.", answer, walk_phrase(group.items[0]) ?: "not recorded"));
}

static const char *unranked_for_barrier_work(struct cases group) {
  struct cases unranked = cases_where(group, case_leaves_barrier_work, true);
  if (unranked.count == 0)
    return NULL;
  return pool_format("%s: the traversal after pays for barrier work that the collection left.",
                     names_of(unranked));
}

static void add_graph_findings(struct findings *findings, const struct result *result,
                               struct cases group) {
  add_collection_findings(findings, result, group);
  struct contest contest = contest_create(group, PHASE_TRAVERSE_AFTER, time_metric);
  add_traversal_finding(findings, group, "fastest traversal after",
                        fastest(&contest, contest.entrants));
  if (contest.entrants.count == 1 && contest.contestants.count > 1)
    add_finding(findings, group, "fastest traversal after",
                "there is no contest, because the layouts are identical.");
  add_finding(findings, group, "why traversals differ", explain_widest_gap(result, &contest));
  add_traversal_finding(findings, group, "fewest model L1 misses after", fewest_misses(group));
  add_finding(findings, group, "identical layouts", identical_layouts(&contest));
  if (contest.contestants.count == 1)
    add_traversal_finding(findings, group, "traversal",
                          traversal_change(contest.contestants.items[0]));
  add_finding(findings, group, "not ranked", unranked_for_barrier_work(group));
}

// The fastest, followed by the caveat of each concurrent collector that leads or is the named
// rival.
static const char *fastest_program(const struct contest *contest) {
  if (contest->entrants.count < 2)
    return NULL;
  struct standings standings = standings_of(contest, contest->entrants);
  const char *answer = describe_times(contest, contest->entrants, &standings);
  struct cases named = standings.leaders;
  if (standings.standing == STANDING_WON)
    LIST_ADD(&named, standings.rival);
  for (size_t i = 0; i < named.count; i++) {
    const char *caveat = concurrency_caveat(named.items[i]);
    if (caveat && !strstr(answer, caveat))
      answer = pool_format("%s %s", answer, caveat);
  }
  return answer;
}

static void add_program_findings(struct findings *findings, const struct result *result,
                                 struct cases group) {
  struct contest total = contest_create(group, PHASE_TOTAL, time_metric);
  struct contest mutator = contest_create(group, PHASE_MUTATE, time_metric);
  add_finding(findings, group, "fastest in total", fastest_program(&total));
  add_finding(findings, group, "fastest with one thread", fastest_with_one_thread(&total));
  add_finding(findings, group, "why totals differ", explain_widest_gap(result, &total));
  add_finding(findings, group, "fastest mutator", fastest_program(&mutator));
  add_finding(findings, group, "smallest heap",
              smallest_heap(cases_where(group, case_collects, true)));
}

static void add_findings(struct findings *findings, const struct result *result,
                         struct cases group) {
  group = cases_that_are_ok(group);
  if (group.count == 0)
    return;
  (case_is_program(group.items[0]) ? add_program_findings : add_graph_findings)(findings, result,
                                                                                group);
  add_finding(findings, group, "caution", caution(group));
}

struct findings group_findings(const struct result *result, struct cases group) {
  struct findings findings = {0};
  add_findings(&findings, result, group);
  return findings;
}

struct findings result_findings(const struct result *result) {
  struct findings findings = {0};
  struct case_groups groups = cases_grouped(result->cases);
  for (size_t i = 0; i < groups.count; i++)
    add_findings(&findings, result, groups.items[i]);
  return findings;
}
