#include "harness/present/plot/plotter.h"

#include "harness/judge/compare/compare.h"
#include "harness/present/words/words.h"

// Adds the case's collector to the list with that key, unless it is there. Returns its place.
static size_t add_name(struct texts_by_key *lists, const char *key,
                       const struct result_case *entry) {
  size_t place = texts_add_new(&lists->keys, key);
  if (place == lists->count)
    LIST_ADD(lists, (struct texts){0});
  return texts_add_new(&lists->items[place], entry->spec.collector);
}

// A result may run one collector with several sets of options. They are numbered from 0 in the
// order of the result, so that each looks the same in every figure.
static size_t variant_number(struct texts_by_key *variants, const struct result_case *entry) {
  return add_name(variants, entry->spec.collector_name, entry);
}

// A workload has the same collectors at all its sizes, so that no line has gaps.
static struct cases few_enough(struct cases cases) {
  struct case_groups workloads = {0};
  FOR_EACH (entry, cases)
    ADD_UNDER_KEY(&workloads, entry->spec.workload, entry);
  struct places_by_key kept = {0};
  FOR_EACH (workload, workloads)
    FOR_EACH (entry, shortlist(workload, MOST_CASES_IN_PAIRS))
      spec_index_add(&kept, &entry->spec, 0);
  return LIST_WHERE(entry, cases, spec_index_find(&kept, &entry->spec) != NOT_FOUND);
}

struct plotter plotter_create(const struct result *result, enum figure_width width,
                              bool every_group, struct texts collectors) {
  struct cases asked = LIST_WHERE(
      entry, result->cases, collectors.count == 0 || texts_hold(collectors, entry->spec.collector));
  struct cases shown = few_enough(asked);
  struct case_groups groups = cases_grouped(shown);
  struct texts_by_key *variants = pool_take(1, sizeof *variants);
  FOR_EACH (entry, result->cases)
    variant_number(variants, entry);
  // That paper's figures are of one workload in two different heaps.
  every_group |= result_has_paper(result, "reference-sweep");
  return (struct plotter){.result = result,
                          .whole_groups = cases_grouped(result->cases),
                          .variants = variants,
                          .groups = groups,
                          .featured = every_group ? groups : one_group_per_workload(groups),
                          .features_every_group = every_group,
                          .hides_collectors = asked.count < result->cases.count,
                          .has_too_many = shown.count < asked.count,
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
  if (plotter->has_too_many)
    figure_note_format(figure,
                       "Of a workload with over %d collectors, only the best are shown and ranked. "
                       "To see others, name them with 'gclab plot -c'.",
                       MOST_CASES_IN_PAIRS);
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
  add_name(&plotter->lists, pool_format("%s (%s)", opening, reason), entry);
}

void plotter_note_gap(struct plotter *plotter, const struct result_case *entry,
                      const char *reason) {
  add_to_list(plotter, "Not shown", reason, entry);
}

void plotter_note_collection(struct plotter *plotter, const struct result_case *entry,
                             enum phase phase) {
  plotter->shows_threads |= case_is_parallel(entry);
  if (why_unranked(entry, phase, false) == CAVEAT_KEEPS_GARBAGE)
    add_to_list(plotter, not_ranked(true), caveat_reason(CAVEAT_KEEPS_GARBAGE), entry);
}

struct contest plotter_contest(const struct plotter *plotter, struct cases group, enum phase phase,
                               struct metric metric) {
  struct cases whole = LIST_UNDER_KEY(plotter->whole_groups, group_key(&group.items[0]->spec));
  return contest_create(whole, phase, metric);
}

const char *why_not_shown(const struct contest *contest, const struct result_case *entry) {
  enum caveat_kind kind = contest_caveat(contest, entry);
  double value = metric_per_unit(entry, contest->phase, contest->metric);
  bool has_no_collection = !case_collects(entry) || kind == CAVEAT_NEVER_COLLECTED || value == 0;
  if (kind &&
      (kind == CAVEAT_NO_COLLECTION || (phase_is_collection(contest->phase) && has_no_collection)))
    return caveat_reason(kind);
  return isfinite(value) ? NULL : gap_reason(entry);
}

const char *plotter_note_rank(struct plotter *plotter, const struct contest *contest,
                              const struct result_case *entry) {
  enum caveat_kind kind = contest_caveat(contest, entry);
  bool is_collection = phase_is_collection(contest->phase);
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
  const struct texts_by_key *lists = &plotter->lists;
  if (!plotter->figure)
    return;
  for (size_t i = 0; i < lists->count; i++)
    figure_note_format(plotter->figure, "%s: %s.", lists->keys.items[i],
                       texts_joined(lists->items[i], ", "));
  plotter->lists = (struct texts_by_key){0};
  if (plotter->shows_threads)
    figure_note(plotter->figure,
                "With several threads, a time is wall time and a count is their sum.");
  plotter->shows_threads = false;
  if (figure_has_values(plotter->figure))
    LIST_ADD(&plotter->figures, (struct finished_figure){plotter->figure, plotter->group});
  plotter->figure = NULL;
  plotter->group = NULL;
}

size_t plotter_series(const struct plotter *plotter, const struct result_case *entry) {
  const struct case_spec *spec = &entry->spec;
  note_concurrency(plotter->figure, entry);
  for (size_t i = 0; i < plotter->figure->series.count; i++)
    if (name_equals(plotter->figure->series.items[i].name, spec->collector))
      return i + 1;
  size_t variant = variant_number(plotter->variants, entry);
  return figure_add_series(plotter->figure, spec->collector,
                           collector_style(spec->collector_name, variant));
}

const char *gap_reason(const struct result_case *entry) {
  if (!case_is_ok(entry))
    return caveat_reason(why_unranked(entry, PHASE_COLLECT, false));
  if (case_declares(entry, DECLARES_LAYOUT_CONTROL))
    return caveat_reason(CAVEAT_CONTROL);
  return case_has_collection_to_show(entry) ? "not measured" : "no collection";
}
