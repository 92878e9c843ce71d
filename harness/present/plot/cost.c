#include "harness/present/plot/cost.h"

#include "harness/present/words/words.h"

const char *phase_title(enum phase phase) {
  static const char *const titles[PHASE_COUNT] = {
      [PHASE_TRAVERSE_BEFORE] = "traversal before collection",
      [PHASE_COLLECT] = "collection",
      [PHASE_TRAVERSE_AFTER] = "traversal after collection",
      [PHASE_COLLECT_AGED] = "aged heap's collection",
      [PHASE_TRAVERSE_AGED] = "aged heap's traversal",
      [PHASE_MUTATE] = "mutator",
      [PHASE_TOTAL] = "whole program"};
  return titles[phase] ? titles[phase] : phase_names[phase];
}

static struct statistic cost_statistic(struct cost cost, const struct result_case *entry) {
  if (!case_is_ok(entry) ||
      (phase_is_collection(cost.phase) && !case_has_collection_to_show(entry)))
    return (struct statistic){ABSENT};
  return metric_statistic(entry, cost.phase, cost.metric);
}

void note_age(struct plot_figure *figure, enum phase phase, const struct result_case *entry) {
  bool is_in_label =
      strstr(entry->spec.workload, ":churn=") || strstr(entry->spec.workload, ":age=");
  if (phase_is_aged(phase) && !is_in_label)
    figure_note_format(figure, "To age the heap, %s.", ageing_phrase(entry));
  else if (!phase_is_aged(phase) && case_is_aged(entry))
    figure_note(figure, "The collection is the heap's first, unless it is called aged.");
}

void note_paired_ratios(struct plot_figure *figure, const struct result_case *entry) {
  size_t rounds = entry->phases[PHASE_COLLECT].time_ns.samples.count;
  note_age(figure, PHASE_COLLECT, entry);
  figure_note(figure, "Ratios pair the times round by round.");
  figure_note(figure,
              rounds < FEWEST_SAMPLES_FOR_ORDER
                  ? pool_format("Too few rounds (%zu) for the ratios to have intervals.", rounds)
                  : pool_format("They are from %zu rounds, with 95%% intervals.", rounds));
}

struct estimate estimate_per_unit(struct statistic statistic, const struct result_case *entry,
                                  enum phase phase) {
  struct interval interval = statistic_interval(&statistic);
  return estimate_scaled((struct estimate){value_of(statistic.median), interval.low, interval.high},
                         1 / case_divisor(entry, phase));
}

struct estimate cost_estimate(struct cost cost, const struct result_case *entry) {
  return estimate_per_unit(cost_statistic(cost, entry), entry, cost.phase);
}

const struct result_case *first_case_with_cost(struct cost cost, struct cases group) {
  return LIST_FIND(entry, group, isfinite(cost_estimate(cost, entry).value));
}

const struct result_case *cost_example(struct cost cost, struct cases group) {
  return first_case_with_cost(cost, group) ?: group_example(group);
}

const char *cost_label(struct cost cost, const struct result_case *entry) {
  const char *divisor = case_divisor_name(entry, cost.phase);
  if (cost.metric.kind == METRIC_TIME)
    return pool_format("ns per %s (measured)", divisor);
  if (cost.metric.kind == METRIC_ESTIMATED_CYCLES)
    return pool_format("estimated cycles per %s (model)", divisor);
  struct statistic statistic = cost_statistic(cost, entry);
  return pool_format("%s misses per %s (%s%s%s)", metric_short_name(cost.metric), divisor,
                     source_names[cost.metric.source], statistic.stand_in ? " stand-in" : "",
                     statistic.suspect ? ", suspect" : "");
}

static double reported_cache_bytes(const struct context *context, const char *level) {
  const struct property *caches = property_find(&context->cpu, "reported_caches");
  const struct property *cache = caches ? property_find(&caches->members, level) : NULL;
  return cache ? property_number(&cache->members, "bytes") : NAN;
}

// A mark at the size in bytes of each cache whose size is known.
static struct axis_marks cache_marks(enum metric_source source, const struct context *context) {
  static const char *const reported[CACHE_LEVELS] = {"l1", "l2", "l3"};
  const struct modelled_caches *model = &context->cache_model;
  const struct number modelled[CACHE_LEVELS] = {model->l1.bytes, model->l2.bytes, model->llc.bytes};
  struct axis_marks marks = {0};
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++) {
    double bytes = source == SOURCE_MODEL ? value_of(modelled[level])
                                          : reported_cache_bytes(context, reported[level]);
    if (bytes > 0)
      LIST_ADD(&marks,
               (struct axis_mark){metric_short_name((struct metric){source, level}), bytes});
  }
  return marks;
}

// "L1 32 KiB, L2 1 MiB, LLC 8 MiB"
static const char *cache_sizes(struct axis_marks caches) {
  struct texts sizes = {0};
  FOR_EACH (cache, caches)
    LIST_ADD(&sizes, pool_format("%s %s", cache.name, format_bytes(cache.x)));
  return texts_joined(sizes, ", ");
}

void cost_explain(struct cost cost, const struct plotter *plotter,
                  const struct result_case *entry) {
  note_age(plotter->figure, cost.phase, entry);
  if (cost.metric.source == SOURCE_MODEL) {
    struct axis_marks caches = cache_marks(SOURCE_MODEL, case_context(plotter->result, entry));
    figure_note_format(plotter->figure, "Model: %s.", cache_sizes(caches));
    return;
  }
  struct statistic statistic = cost_statistic(cost, entry);
  size_t rounds = statistic.samples.count;
  if (rounds > 0 && IS_PRESENT(statistic.ci95))
    figure_note_format(plotter->figure, "Medians of %zu rounds%s.", rounds,
                       plotter->figure->chart == CHART_GRID ? "" : ", with 95% intervals");
  else if (rounds > 0)
    figure_note_format(plotter->figure, "Too few rounds (%zu) for intervals.", rounds);
  const char *caveat = statistic_caveat(&statistic);
  if (statistic.event)
    figure_note_format(plotter->figure, "%s event: %s%s%s.", metric_short_name(cost.metric),
                       statistic.event, caveat ? ", " : "", text_or_empty(caveat));
}

void mark_caches(enum metric_source source, const struct plotter *plotter, struct panel *panel,
                 const struct result_case *entry, double unit_bytes) {
  panel->marks = cache_marks(source, case_context(plotter->result, entry));
  if (source != SOURCE_MODEL && panel->marks.count > 0)
    figure_note_format(plotter->figure,
                       "Outside the model's panels, caches are as the processor "
                       "reports them: %s.",
                       cache_sizes(panel->marks));
  FOR_EACH_POINTER (mark, panel->marks)
    mark->x /= unit_bytes;
}
