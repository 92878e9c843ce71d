#include "harness/present/plot/plotter.h"

#include "harness/present/words/words.h"

struct plotter plotter_create(const struct result *result, enum figure_width width,
                              bool every_group, struct texts collectors) {
  struct cases shown = LIST_WHERE(
      entry, result->cases, collectors.count == 0 || texts_hold(collectors, entry->spec.collector));
  struct case_groups groups = cases_grouped(shown);
  // That paper's figures are of one workload in two different heaps.
  every_group |= result_has_paper(result, "reference-sweep");
  return (struct plotter){.result = result,
                          .groups = groups,
                          .featured = every_group ? groups : one_group_per_workload(groups),
                          .features_every_group = every_group,
                          .hides_collectors = shown.count < result->cases.count,
                          .width = width};
}

// If the case does part of its collection outside `collect`, says where in the small print.
static void note_concurrency(struct plot_figure *figure, const struct result_case *entry) {
  const char *caveat = work_elsewhere_sentence(entry);
  if (caveat)
    figure_note(figure, caveat);
}

struct plot_figure *plotter_open(struct plotter *plotter, enum chart_type chart,
                                 const struct result_case *entry) {
  plotter_close(plotter);
  struct plot_figure *figure = plotter->figure = pool_take(1, sizeof *figure);
  *figure = (struct plot_figure){.chart = chart, .width = plotter->width, .kind = plotter->kind};
  const char *label = text_or_empty(plotter->result->context.label);
  if (*label)
    figure_note_format(figure, "Run: %s.", label);
  if (plotter->hides_collectors)
    figure_note(figure, "The run had more collectors; only those shown are ranked.");
  plotter_note_machine(plotter, entry);
  return figure;
}

struct plot_figure *plotter_open_group(struct plotter *plotter, enum chart_type chart,
                                       struct cases group, const char *topic, const char *variant) {
  const struct result_case *entry = group_example(group);
  struct plot_figure *figure = plotter_open(plotter, chart, entry);
  plotter->group = &entry->spec;
  figure->title = pool_format("%s: %s", topic, group_label(&entry->spec));
  figure->name_suffix =
      pool_format("%s %s", variant,
                  plotter->features_every_group ? group_name(entry->spec) : entry->spec.workload);
  for (size_t i = 0; !chart_has_y_axis(chart) && i < group.count; i++) {
    figure_add_row(figure, group.items[i]->spec.collector);
    note_concurrency(figure, group.items[i]);
    if (chart == CHART_BARS)
      plotter_series(plotter, group.items[i]);
  }
  return figure;
}

void plotter_note_machine(const struct plotter *plotter, const struct result_case *entry) {
  const struct context *context = case_context(plotter->result, entry);
  const char *processor = context_cpu_name(context);
  figure_note_format(plotter->figure, "Processor: %s.", *processor ? processor : "unknown");
  if (texts_are_equal(context->settings.cache_state, "warm"))
    figure_note(plotter->figure, "Phases start with warm caches.");
}

static void add_to_list(struct plotter *plotter, const char *opening, const char *reason,
                        const struct result_case *entry) {
  struct name_lists *lists = &plotter->lists;
  size_t index = texts_add_new(&lists->openings, pool_format("%s (%s)", opening, reason));
  if (index >= lists->collectors.count)
    LIST_ADD(&lists->collectors, (struct texts){0});
  texts_add_new(&lists->collectors.items[index], entry->spec.collector);
}

void plotter_note_gap(struct plotter *plotter, const struct result_case *entry,
                      const char *reason) {
  add_to_list(plotter, "Not shown", reason, entry);
}

void plotter_note_collection(struct plotter *plotter, const struct result_case *entry) {
  plotter->shows_threads |= case_is_parallel(entry);
  if (why_unranked((struct cases){0}, entry, PHASE_COLLECT) == CAVEAT_KEEPS_GARBAGE)
    add_to_list(plotter, not_ranked(true), caveat_reason(CAVEAT_KEEPS_GARBAGE), entry);
}

struct contest plotter_contest(const struct plotter *plotter, struct cases group, enum phase phase,
                               struct metric metric) {
  struct cases whole = LIST_WHERE(entry, plotter->result->cases,
                                  specs_share_group(&entry->spec, &group.items[0]->spec));
  return contest_create(whole, phase, metric);
}

const char *why_not_shown(const struct contest *contest, const struct result_case *entry) {
  enum caveat_kind kind = why_unranked(contest->group, entry, contest->phase);
  double value = metric_per_unit(entry, contest->phase, contest->metric);
  bool has_no_collection = !case_collects(entry) || kind == CAVEAT_NEVER_COLLECTED || value == 0;
  if (kind &&
      (kind == CAVEAT_NO_COLLECTION || (contest->phase == PHASE_COLLECT && has_no_collection)))
    return caveat_reason(kind);
  return isfinite(value) ? NULL : gap_reason(entry);
}

const char *plotter_note_rank(struct plotter *plotter, const struct contest *contest,
                              const struct result_case *entry) {
  enum caveat_kind kind = why_unranked(contest->group, entry, contest->phase);
  bool is_collection = contest->phase == PHASE_COLLECT;
  plotter->shows_threads |= is_collection && case_is_parallel(entry);
  note_concurrency(plotter->figure, entry);
  if (kind)
    add_to_list(plotter, not_ranked(is_collection), caveat_reason(kind), entry);
  if (contest_entrant_for(contest, entry) != entry)
    figure_note(plotter->figure, "Identical layouts share one traversal time.");
  if (work_elsewhere(entry))
    figure_note(plotter->figure, "† marks a concurrent collector.");
  else if (kind)
    figure_note(plotter->figure, "* marks a collector that is not ranked.");
  return work_elsewhere(entry) ? "†" : kind ? "*" : "";
}

void plotter_close(struct plotter *plotter) {
  const struct name_lists *lists = &plotter->lists;
  if (!plotter->figure)
    return;
  for (size_t i = 0; i < lists->openings.count; i++)
    figure_note_format(plotter->figure, "%s: %s.", lists->openings.items[i],
                       texts_joined(lists->collectors.items[i], ", "));
  plotter->lists = (struct name_lists){0};
  if (plotter->shows_threads)
    figure_note(plotter->figure,
                "With several threads, a time is wall time and a count is their sum.");
  plotter->shows_threads = false;
  if (figure_has_values(plotter->figure))
    LIST_ADD(&plotter->figures, (struct finished_figure){plotter->figure, plotter->group});
  plotter->figure = NULL;
  plotter->group = NULL;
}

// A result may run one collector with several sets of options. They are numbered from 0 in the
// order of the result, so that each looks the same in every figure.
static size_t variant_number(struct cases cases, const struct case_spec *spec) {
  struct texts variants = {0};
  FOR_EACH (entry, cases)
    if (texts_are_equal(entry->spec.collector_name, spec->collector_name))
      texts_add_new(&variants, entry->spec.collector);
  return texts_add_new(&variants, spec->collector);
}

size_t plotter_series(const struct plotter *plotter, const struct result_case *entry) {
  const struct case_spec *spec = &entry->spec;
  note_concurrency(plotter->figure, entry);
  for (size_t i = 0; i < plotter->figure->series.count; i++)
    if (name_equals(plotter->figure->series.items[i].name, spec->collector))
      return i + 1;
  size_t variant = variant_number(plotter->result->cases, spec);
  return figure_add_series(plotter->figure, spec->collector,
                           collector_style(spec->collector_name, variant));
}

const char *gap_reason(const struct result_case *entry) {
  if (!case_is_ok(entry))
    return caveat_reason(why_unranked((struct cases){0}, entry, PHASE_COLLECT));
  if (case_declares(entry, DECLARES_LAYOUT_CONTROL))
    return caveat_reason(CAVEAT_CONTROL);
  return case_has_collection_to_show(entry) ? "not measured" : "no collection";
}
