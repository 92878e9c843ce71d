#include "harness/present/plot/plotter.h"

#include "base/parse.h"
#include "harness/judge/concurrency.h"
#include "harness/judge/threads.h"

static struct cases cases_of_collectors(struct cases cases, struct texts collectors) {
  struct cases chosen = {0};
  for (size_t i = 0; i < cases.count; i++)
    if (collectors.count == 0 || texts_hold(collectors, cases.items[i]->spec.collector))
      LIST_ADD(&chosen, cases.items[i]);
  return chosen;
}

struct plotter plotter_create(const struct result *result, enum figure_width width,
                              bool every_group, struct texts collectors) {
  struct cases shown = cases_of_collectors(result->cases, collectors);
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

struct plot_figure *plotter_open(const struct plotter *plotter, enum chart_type chart,
                                 const struct result_case *entry) {
  struct plot_figure *figure = pool_take(1, sizeof *figure);
  *figure = (struct plot_figure){.chart = chart, .width = plotter->width, .kind = plotter->kind};
  const char *label = text_or_empty(plotter->result->context.label);
  if (*label)
    figure_note(figure, pool_format("Run: %s.", label));
  if (plotter->hides_collectors)
    figure_note(figure, "The run had more collectors; only those shown are ranked.");
  plotter_note_machine(plotter, figure, entry);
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
  return figure;
}

void plotter_note_machine(const struct plotter *plotter, struct plot_figure *figure,
                          const struct result_case *entry) {
  const struct context *context = case_context(plotter->result, entry);
  const char *processor = context_cpu_name(context);
  figure_note(figure, pool_format("Processor: %s.", *processor ? processor : "unknown"));
  if (texts_are_equal(context->settings.cache_state, "warm"))
    figure_note(figure, "Phases start with warm caches.");
}

void note_concurrency(struct plot_figure *figure, const struct result_case *entry) {
  const char *caveat = concurrency_caveat(entry);
  if (caveat)
    figure_note(figure, caveat);
}

void plotter_note_gap(struct plotter *plotter, const struct result_case *entry,
                      const char *reason) {
  struct figure_gaps *gaps = &plotter->gaps;
  size_t index = texts_add_new(&gaps->reasons, reason);
  if (index >= gaps->collectors.count)
    LIST_ADD(&gaps->collectors, (struct texts){0});
  texts_add_new(&gaps->collectors.items[index], entry->spec.collector);
}

void plotter_note_collection(struct plotter *plotter, const struct result_case *entry) {
  plotter->shows_threads |= case_is_parallel(entry);
  if (case_frees_little(entry))
    texts_add_new(&plotter->freeing_little, entry->spec.collector);
}

void plotter_close(struct plotter *plotter, struct plot_figure *figure) {
  const struct figure_gaps *gaps = &plotter->gaps;
  for (size_t i = 0; i < gaps->reasons.count; i++)
    figure_note(figure, pool_format("Not shown (%s): %s.", gaps->reasons.items[i],
                                    texts_joined(gaps->collectors.items[i], ", ")));
  plotter->gaps = (struct figure_gaps){0};
  if (plotter->freeing_little.count > 0)
    figure_note(figure, pool_format("Frees less than half of the garbage%s: %s.",
                                    figure->chart == CHART_GRID ? " (where marked *)" : "",
                                    texts_joined(plotter->freeing_little, ", ")));
  plotter->freeing_little = (struct texts){0};
  if (plotter->shows_threads)
    figure_note(figure, "With several threads, a time is wall time and a count is their sum.");
  plotter->shows_threads = false;
  if (figure_has_values(figure))
    LIST_ADD(&plotter->figures, (struct finished_figure){figure, plotter->group});
  plotter->group = NULL;
}

// A result may run one collector with several sets of options. They are numbered from 0 in the
// order of the result, so that each looks the same in every figure.
static size_t variant_number(struct cases cases, const struct case_spec *spec) {
  struct texts variants = {0};
  for (size_t i = 0; i < cases.count; i++)
    if (texts_are_equal(spec_collector_name(&cases.items[i]->spec), spec_collector_name(spec)))
      texts_add_new(&variants, cases.items[i]->spec.collector);
  return texts_add_new(&variants, spec->collector);
}

size_t plotter_series(const struct plotter *plotter, struct plot_figure *figure,
                      const struct result_case *entry) {
  const struct case_spec *spec = &entry->spec;
  note_concurrency(figure, entry);
  for (size_t i = 0; i < figure->series.count; i++)
    if (name_equals(figure->series.items[i].name, spec->collector))
      return i + 1;
  size_t variant = variant_number(plotter->result->cases, spec);
  return figure_add_series(figure, spec->collector,
                           collector_style(spec_collector_name(spec), variant));
}

const char *gap_reason(const struct result_case *entry) {
  static const char *const reasons[] = {[CASE_OK] = "not measured",
                                        [CASE_SKIPPED] = "skipped",
                                        [CASE_OUT_OF_MEMORY] = "out of memory",
                                        [CASE_TIMEOUT] = "timed out",
                                        [CASE_FAILED] = "failed"};
  if (case_is_ok(entry) && !case_has_collection_to_show(entry))
    return case_is_layout_control(entry) ? "a control" : "no collection";
  return reasons[entry->status];
}
