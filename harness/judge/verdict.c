#include "harness/judge/verdict.h"

static struct phase_verdict judge_phase(const struct result *result, struct cases group,
                                        enum phase phase) {
  struct contest contest = contest_create(group, phase, time_metric);
  struct phase_verdict verdict = {contest, standings_of(&contest, contest.entrants),
                                  .gap.estimated = NAN};
  if (contest.entrants.count > 1) {
    struct cases ranked = contest_rank(&contest, contest.entrants);
    verdict.gap =
        gap_between(result, &contest, verdict.standings.rival ?: ranked.items[ranked.count - 1],
                    ranked.items[0]);
  }
  return verdict;
}

static struct ratio layout_gain(const struct result_case *entry) {
  const char *before = entry->layout.before.fingerprint;
  if (before && texts_are_equal(before, entry->layout.after.fingerprint))
    return ratio_exact(1, 1);
  return ratio_paired(entry->phases[PHASE_TRAVERSE_BEFORE].time_ns.samples,
                      entry->phases[PHASE_TRAVERSE_AFTER].time_ns.samples);
}

static void judge_graph(struct group_verdict *verdict) {
  const struct contest *traversal = &verdict->use.contest;
  const struct standings *layouts = &verdict->use.standings;
  if (layouts->standing == STANDING_ALONE)
    verdict->layout_gain = layout_gain(layouts->leaders.items[0]);
  else
    verdict->payback = payback_of(&verdict->cost.contest, traversal,
                                  layouts->rival ? layouts->leaders : (struct cases){0});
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
  const struct kind_phases *phases = case_phases(group.items[0]);
  struct group_verdict verdict = {
      group,
      judge_phase(result, group, phases->cost),
      judge_phase(result, group, phases->use),
      .caveats = caveats_of(group, (struct phase_list){2, {phases->cost, phases->use}},
                            nobody_collected(group)),
      .layout_gain = ratio_exact(NAN, NAN),
      .heap_to_collect_bytes = NAN};
  struct cases leaders = verdict.cost.standings.leaders;
  struct cases alone = cases_where(verdict.cost.contest.contestants, case_has_one_thread, true);
  if (alone.count > 1 && leaders.count > 0 && !case_has_one_thread(leaders.items[0]))
    verdict.one_thread = judge_phase(result, alone, phases->cost);
  (case_is_program(group.items[0]) ? judge_program : judge_graph)(&verdict);
  return verdict;
}

struct group_verdicts judge_result(const struct result *result) {
  struct group_verdicts verdicts = {0};
  FOR_EACH (group, cases_grouped(result->cases))
    LIST_ADD(&verdicts, judge_group(result, group));
  return verdicts;
}
