#include "harness/present/plot/ranking.h"

#include "harness/judge/concurrency.h"

struct contest plotter_contest(const struct plotter *plotter, struct cases group,
                               struct cost cost) {
  struct cases all = cases_that_are_ok(plotter->result->cases), rivals = {0};
  for (size_t i = 0; i < all.count; i++)
    if (specs_share_group(&all.items[i]->spec, &group.items[0]->spec))
      LIST_ADD(&rivals, all.items[i]);
  return contest_create(rivals, cost.phase, cost.metric);
}

const char *why_unranked(const struct result_case *entry) {
  if (!case_collects(entry))
    return case_is_layout_control(entry) ? "a control" : "does not collect";
  if (case_leaks(entry))
    return "leaves garbage behind";
  return value_of(entry->phases[PHASE_COLLECT].time_ns.median) == 0 ? "had no collection" : NULL;
}

const char *ranking_marks(enum phase phase, const struct result_case *entry) {
  return pool_format("%s%s", phase == PHASE_COLLECT && case_frees_little(entry) ? "*" : "",
                     case_collects_elsewhere(entry) ? "†" : "");
}

void note_ranking(struct plot_figure *figure, const struct contest *contest,
                  const struct result_case *entry) {
  if (contest_entrant_for(contest, entry) != entry)
    figure_note(figure, "Identical layouts share one traversal time.");
  if (contest->phase == PHASE_COLLECT && case_works_at_each_write(entry))
    figure_note(figure,
                "The collection of refcount is not ranked, since it also works at each write.");
}
