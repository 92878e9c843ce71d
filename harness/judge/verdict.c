#include "harness/judge/verdict.h"

static struct phase_verdict judge_phase(const struct result *result, struct cases group,
                                        enum phase phase) {
  struct contest contest = contest_create(group, phase, time_metric);
  struct phase_verdict verdict = {contest, standings_of(&contest, contest.entrants),
                                  .gap.estimated = NAN, .repeated_margin = ratio_exact(NAN, NAN)};
  if (contest.entrants.count > 1) {
    struct cases ranked = contest_rank(&contest, contest.entrants);
    verdict.gap =
        gap_between(result, &contest, verdict.standings.rival ?: ranked.items[ranked.count - 1],
                    ranked.items[0]);
  }
  return verdict;
}

static struct ratio upset(const struct phase_verdict *first, const struct phase_verdict *aged) {
  const struct standings *standings = &first->standings;
  const struct result_case *best =
      aged->standings.leaders.count ? aged->standings.leaders.items[0] : NULL;
  if (!standings->rival || !best || !contest_ranks(&first->contest, best) ||
      cases_hold(standings->leaders, best))
    return ratio_exact(NAN, NAN);
  return contest_ratio(&first->contest, best, standings->leaders.items[0]);
}

static struct ratio layout_gain(const struct result_case *entry, enum phase phase) {
  const char *before = entry->layout.before.fingerprint;
  if (before && texts_are_equal(before, layout_in(&entry->layout, phase).fingerprint))
    return ratio_exact(1, 1);
  return ratio_paired(entry->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples,
                      entry->phases[phase].time_ns.samples);
}

static void add_repeated_margin(struct phase_verdict *verdict, enum phase repeated) {
  const struct standings *layouts = &verdict->standings;
  struct contest contest = contest_create(verdict->contest.group, repeated, time_metric);
  if (layouts->rival)
    verdict->repeated_margin = contest_ratio(&contest, layouts->rival, layouts->leaders.items[0]);
}

static void judge_file(const struct result *result, struct group_verdict *verdict) {
  const struct result_case *given = case_as_given(verdict->group);
  if (given && !case_starts_at_random(given))
    verdict->loss = ratio_paired(given->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples,
                                 given->walk_floor_ns.samples);
  const struct standings *all = &verdict->use.standings;
  struct cases flagged =
      LIST_WHERE(entry, verdict->use.contest.contestants, entry->spec.runtime_flag);
  if (flagged.count > 1 && all->rival &&
      !(all->rival->spec.runtime_flag && LIST_ANY(entry, all->leaders, entry->spec.runtime_flag))) {
    verdict->with_flags = judge_phase(result, flagged, verdict->use.contest.phase);
    verdict->with_flags.gap = (struct gap){0};
  }
}

static void judge_graph(const struct result *result, struct group_verdict *verdict) {
  const struct phase_set *phases = group_phases(verdict->group),
                         *first = &phase_sets[FIRST_COLLECTION];
  const struct standings *layouts = &verdict->use.standings;
  add_repeated_margin(&verdict->use, phases->repeated);
  if (phases != first) {
    verdict->first_cost = judge_phase(result, verdict->group, first->cost);
    verdict->first_use = judge_phase(result, verdict->group, first->use);
    add_repeated_margin(&verdict->first_use, first->repeated);
    verdict->first_cost_upset = upset(&verdict->first_cost, &verdict->cost);
    verdict->first_use_upset = upset(&verdict->first_use, &verdict->use);
  }
  if (layouts->standing == STANDING_ALONE) {
    verdict->layout_gain = layout_gain(layouts->leaders.items[0], phases->use);
  } else {
    struct payback_contests contests = payback_contests_of(verdict->group, phases);
    verdict->payback = payback_of(&contests);
  }
}

// Three times the live data has room for any collector, and a quarter of all that is allocated
// makes each collect a few times.
static double heap_to_collect_bytes(const struct heap_figures *heap) {
  double allocated = value_of(heap->allocated_bytes);
  double bytes = KIB * ceil(fmax(3 * value_of(heap->live_bytes), allocated / 4) / KIB);
  return bytes < allocated ? bytes : NAN;
}

static void judge_program(struct group_verdict *verdict) {
  struct cases ranked = verdict->cost.contest.contestants;
  double least = NAN;
  FOR_EACH (entry, ranked)
    least = fmin(least, value_of(entry->program.minimum_heap_bytes));
  verdict->smallest_heap =
      LIST_WHERE(entry, ranked, value_of(entry->program.minimum_heap_bytes) == least);
  FOR_EACH_POINTER (caveat, verdict->caveats)
    if (caveat->kind == CAVEAT_NO_COLLECTION)
      verdict->heap_to_collect_bytes = heap_to_collect_bytes(&caveat->entry->heap);
}

static struct group_verdict judge_group(const struct result *result, struct cases group) {
  const struct phase_set *phases = group_phases(group);
  struct group_verdict verdict = {
      group,
      judge_phase(result, group, phases->cost),
      judge_phase(result, group, phases->use),
      .caveats = caveats_of(group, (struct phase_list){2, {phases->cost, phases->use}},
                            nobody_collected(group)),
      .layout_gain = ratio_exact(NAN, NAN),
      .loss = ratio_exact(NAN, NAN),
      .growth = NAN,
      .heap_to_collect_bytes = NAN};
  struct cases leaders = verdict.cost.standings.leaders;
  struct cases alone = cases_where(verdict.cost.contest.contestants, case_has_one_thread, true);
  if (alone.count > 1 && leaders.count > 0 && !case_has_one_thread(leaders.items[0]))
    verdict.one_thread = judge_phase(result, alone, phases->cost);
  if (case_is_program(group.items[0]))
    judge_program(&verdict);
  else
    judge_graph(result, &verdict);
  judge_file(result, &verdict);
  struct cases best = verdict.use.standings.leaders;
  verdict.types = judge_types(group, best.count > 0 ? best.items[0] : NULL);
  return verdict;
}

struct group_verdicts judge_result(const struct result *result) {
  struct group_verdicts verdicts = {0};
  FOR_EACH (group, cases_grouped(result->cases))
    LIST_ADD(&verdicts, judge_group(result, group));
  judge_walks(verdicts);
  return verdicts;
}
