#include "harness/result/metric.h"

// The key of a figure of the model is the name of its member.
#define MODELLED(member)                                                                           \
  { #member, offsetof(struct model_figures, member) }
#define COUNTED(member)                                                                            \
  { #member, offsetof(struct model_figures, total.member) }

static const struct {
  const char *name;
  size_t offset; // in struct model_figures; 0 if the model has no such figure
} metrics[METRIC_EVENT + 1] = {
    [METRIC_L1_MISSES] = COUNTED(l1d_misses),
    [METRIC_L2_MISSES] = COUNTED(l2_misses),
    [METRIC_LLC_MISSES] = COUNTED(llc_misses),
    [METRIC_TLB_MISSES] = COUNTED(dtlb_misses),
    [METRIC_CYCLES] = {"cycles"},
    [METRIC_INSTRUCTIONS] = {"instructions"},
    [METRIC_TIME] = {"time_ns"},
    [METRIC_PAGE_FAULTS] = {"page_faults"},
    [METRIC_ACCESSES] = COUNTED(accesses),
    [METRIC_EXPOSED_LATENCY] = MODELLED(exposed_latency_cycles), // only stored results have it
    [METRIC_L1_CONFLICTS] = MODELLED(conflict_misses.l1d),
    [METRIC_L2_CONFLICTS] = MODELLED(conflict_misses.l2),
    [METRIC_LLC_CONFLICTS] = MODELLED(conflict_misses.llc),
    [METRIC_SERIAL_MISSES] = MODELLED(serial_misses),
    [METRIC_ESTIMATED_CYCLES] = MODELLED(estimated_cycles),
    [METRIC_COMPUTING_CYCLES] = MODELLED(cycles_by_cause.computing),
    [METRIC_SERIAL_CYCLES] = MODELLED(cycles_by_cause.serial_misses),
    [METRIC_OVERLAPPED_CYCLES] = MODELLED(cycles_by_cause.overlapped_misses),
    [METRIC_PAGE_WALK_CYCLES] = MODELLED(cycles_by_cause.page_walks),
};

bool metric_is_estimate(struct metric metric) {
  return metric.source == SOURCE_MODEL && metric.kind >= METRIC_SERIAL_MISSES &&
         metric.kind <= METRIC_PAGE_WALK_CYCLES;
}

const char *const source_names[] = {"measured", "hardware", "model"};

const char *metric_name(struct metric metric) {
  return metric.kind == METRIC_EVENT ? metric.event : metrics[metric.kind].name;
}

const char *metric_short_name(struct metric metric) {
  static const char *const short_names[MISS_METRICS] = {"L1", "L2", "LLC", "dTLB"};
  return metric.kind <= METRIC_TLB_MISSES ? short_names[metric.kind] : metric_name(metric);
}

struct metric metric_named(enum metric_source source, const char *name) {
  for (enum metric_kind kind = 0; kind < METRIC_EVENT; kind++)
    if (strcmp(name, metrics[kind].name) == 0)
      return (struct metric){source, kind};
  return (struct metric){source, METRIC_EVENT, name};
}

struct misses misses_named(const struct miss_breakdown *breakdown, const char *name) {
  return LIST_FIND(part, *breakdown, texts_are_equal(part.name, name)).misses;
}

struct number model_figure(const struct model_figures *model, enum metric_kind kind) {
  size_t offset = metrics[kind].offset;
  return offset ? *(const struct number *)((const char *)model + offset) : (struct number){ABSENT};
}

static struct statistic model_statistic(const struct model_figures *model, enum metric_kind kind) {
  struct number count = model_figure(model, kind);
  return (struct statistic){count.presence == ABSENT ? ABSENT : PRESENT, count, model->reason};
}

struct statistic metric_statistic(const struct result_case *entry, enum phase phase,
                                  struct metric metric) {
  const struct phase_figures *figures = &entry->phases[phase];
  if (metric.source == SOURCE_MODEL)
    return model_statistic(&figures->model, metric.kind);
  if (metric.source == SOURCE_MEASURED && metric.kind == METRIC_TIME)
    return figures->time_ns;
  if (metric.source == SOURCE_MEASURED && metric.kind == METRIC_PAGE_FAULTS)
    return figures->page_faults;
  return LIST_FIND(count, figures->hardware,
                   metric.source == SOURCE_HARDWARE && strcmp(count.name, metric_name(metric)) == 0)
      .statistic;
}

double metric_value(const struct result_case *entry, enum phase phase, struct metric metric) {
  return case_is_ok(entry) ? value_of(metric_statistic(entry, phase, metric).median) : NAN;
}

double metric_per_unit(const struct result_case *entry, enum phase phase, struct metric metric) {
  return metric_value(entry, phase, metric) / case_divisor(entry, phase);
}

bool metric_is_in(struct cases cases, struct metric metric) {
  FOR_EACH (entry, cases)
    for (enum phase phase = 0; phase < PHASE_COUNT; phase++)
      if (!isnan(metric_value(entry, phase, metric)))
        return true;
  return false;
}

bool cases_have_misses(struct cases cases, enum metric_source source) {
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++)
    if (metric_is_in(cases, (struct metric){source, level}))
      return true;
  return false;
}

const char *statistic_caveat(const struct statistic *statistic) {
  const char *stand_in = text_or_empty(statistic->stand_in);
  const char *suspect = text_or_empty(statistic->suspect);
  if (!*stand_in && !*suspect)
    return NULL;
  return pool_format("%s%s%s%s%s", *stand_in ? "a stand-in: " : "", stand_in,
                     *stand_in && *suspect ? "; " : "", *suspect ? "suspect: " : "", suspect);
}
