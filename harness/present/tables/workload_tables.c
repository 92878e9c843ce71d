// The tables of one workload, with a row for each collector. To show another figure, add a call of
// add_figure to add_graph_row or add_program_row: that one line makes the column and its cells.
#include "harness/judge/floors.h"
#include "harness/present/tables/row.h"

// Leaves out a program's total, which is the sum of the other two.
static struct phase_list two_phases(const struct phase_set *set) {
  struct phase_list phases = set->shown;
  phases.count = 2;
  return phases;
}

// The standard hardware counts beside the three levels' misses.
static const enum metric_kind other_counts[] = {METRIC_CYCLES, METRIC_INSTRUCTIONS,
                                                METRIC_TLB_MISSES};

static bool cases_have_other_counts(struct cases cases) {
  for (size_t i = 0; i < COUNT_OF(other_counts); i++)
    if (metric_is_in(cases, (struct metric){SOURCE_HARDWARE, other_counts[i]}))
      return true;
  return false;
}

static void add_estimates(struct row row, const struct result_case *entry, enum phase phase) {
  const char *group = phase_heading(entry, phase);
  struct metric serial_misses = {SOURCE_MODEL, METRIC_SERIAL_MISSES};
  add_figure(row, group, "est. cyc.", metric_per_unit(entry, phase, estimate_metric),
             format_number);
  add_figure(row, group, "est. serial", metric_per_unit(entry, phase, serial_misses),
             format_number);
}

// A note says why the count is missing or may mislead.
static void add_count(struct row row, const struct result_case *entry, enum phase phase,
                      struct metric metric) {
  struct statistic count = metric_statistic(entry, phase, metric);
  const char *heading = pool_format("%s %s", metric.source == SOURCE_MODEL ? "model" : "hw",
                                    metric_short_name(metric));
  double value = metric_per_unit(entry, phase, metric);
  declare_column(row, phase_heading(entry, phase), heading);
  table_add_with_caveat(row.table, format_number(value), heading, &count)->value = value;
  if (metric.source == SOURCE_HARDWARE && count.reason)
    table_add_note(row.table, "%s: not counted: %s", heading, count.reason);
}

static void add_misses(struct row row, const struct result_case *entry, enum phase phase,
                       enum metric_source source) {
  for (enum metric_kind level = METRIC_L1_MISSES; level <= METRIC_LLC_MISSES; level++)
    add_count(row, entry, phase, (struct metric){source, level});
  const char *reason = entry->phases[phase].model.reason;
  if (source == SOURCE_MODEL && reason)
    table_add_note(row.table, "%s: no model counts: %s", entry->spec.collector, reason);
}

// A collection that is no result has its cells left empty, and so has all the space of a control.
static const struct result_case *as_shown(const struct result_case *entry) {
  if (case_has_collection_to_show(entry))
    return entry;
  struct result_case *copy = case_copy(entry);
  copy->phases[PHASE_COLLECT] = copy->phases[PHASE_COLLECT_AGED] = (struct phase_figures){ABSENT};
  if (case_declares(entry, DECLARES_LAYOUT_CONTROL))
    copy->heap.reclaimed_share = copy->heap.aged_kept_share = copy->heap.footprint_bytes =
        unknown_number;
  return copy;
}

// Which of the optional columns a graph's table has.
struct graph_columns {
  bool kept, floors, repeated;
};

static void add_graph_row(struct table *table, const struct result_case *entry,
                          const struct phase_set *phases, struct graph_columns columns) {
  struct row row = start_row(table, entry);
  FOR_EACH (phase, phases->shown) {
    const char *group = phase_heading(entry, phase);
    add_figure(row, group, "ns", metric_per_unit(entry, phase, time_metric), format_number);
    add_spread(row, group, &entry->phases[phase].time_ns);
    if (columns.floors)
      add_figure(row, group, "x floor", over_floor(entry, phase).value, format_multiple);
    if (phase == phases->collect && columns.kept)
      add_figure(row, group, "kept", kept_share(entry, phase), format_whole_percent);
    if (phase == phases->use && columns.repeated)
      add_figure(row, group, "again", metric_per_unit(entry, phases->repeated, time_metric),
                 format_number);
  }
  if (!phase_is_aged(phases->collect))
    add_figure(row, NULL, "footprint", value_of(entry->heap.footprint_bytes), format_bytes);
}

static void add_program_row(struct table *table, const struct result_case *entry) {
  const struct program_figures *program = &entry->program;
  const char *times = pool_format("ns per %s", case_divisor_name(entry, PHASE_TOTAL));
  struct row row = start_row(table, entry);
  FOR_EACH (phase, case_phases(entry)->shown)
    add_figure(row, times, phase_label(phase), metric_per_unit(entry, phase, time_metric),
               format_number);
  add_spread(row, times, &entry->phases[PHASE_TOTAL].time_ns);
  add_figure(row, NULL, "overhead", value_of(program->lower_bound_overhead), format_multiple);
  add_figure(row, NULL, "GCs", value_of(program->collections), format_whole);
  add_figure(row, "pause", "median", value_of(program->pause_ns.median), format_duration);
  add_figure(row, "pause", "p99", value_of(program->pause_ns.p99), format_duration);
  add_figure(row, "pause", "max", value_of(program->pause_ns.max), format_duration);
  add_figure(row, NULL, "heap limit", value_of(entry->heap.limit_bytes), format_bytes);
}

static void add_graph_table(struct table_list *list, struct cases cases) {
  const struct result_case *first = cases.items[0];
  const char *objects = format_whole(value_of(first->heap.live_objects));
  struct table *table = start_table(list, cases, pool_format("%s live objects", objects));
  struct graph_columns columns = {
      .kept = LIST_ANY(entry, cases, IS_PRESENT(entry->heap.reclaimed_share)),
      .floors = cases_have_floors(cases),
      .repeated = IS_PRESENT(first->phases[PHASE_TRAVERSE_REPEATED]) && !case_is_aged(first)};
  FOR_EACH (entry, cases)
    add_graph_row(table, as_shown(entry), &phase_sets[FIRST_COLLECTION], columns);
  floor_rows_add(table, cases);
  cost_notes_add(table, cases);
}

static void add_aged_table(struct table_list *list, struct cases cases) {
  struct table *table = start_table(list, cases, "the aged heap");
  struct graph_columns columns = {
      .kept = LIST_ANY(entry, cases, IS_PRESENT(entry->heap.aged_kept_share)), .repeated = true};
  FOR_EACH (entry, cases)
    add_graph_row(table, as_shown(entry), &phase_sets[AGED_HEAP], columns);
  table_add_note(table, "%s", ageing_phrase(cases.items[0]));
}

static void add_program_table(struct table_list *list, struct cases cases) {
  const char *live = format_bytes(value_of(cases.items[0]->heap.live_bytes));
  const char *topic = pool_format("time and pauses, with %s live at the peak", live);
  struct table *table = start_table(list, cases, topic);
  FOR_EACH (entry, cases)
    add_program_row(table, entry);
  cost_notes_add(table, cases);
}

// Adds nothing if the source counted no misses.
static void add_misses_table(struct table_list *list, struct cases cases,
                             const struct phase_set *set, enum metric_source source) {
  if (!cases_have_misses(cases, source))
    return;
  bool estimates = source == SOURCE_MODEL && metric_is_in(cases, estimate_metric);
  const char *topic =
      source == SOURCE_MODEL ? "misses in the cache model" : "misses counted by the hardware";
  struct table *table =
      start_table(list, cases, estimates ? "the model's estimates and misses" : topic);
  struct phase_list phases = estimates ? two_phases(set) : set->shown;
  struct cases shown = {0};
  FOR_EACH (other, cases) {
    const struct result_case *entry = as_shown(other);
    struct row row = start_row(table, entry);
    FOR_EACH (phase, phases) {
      if (estimates)
        add_estimates(row, entry, phase);
      add_misses(row, entry, phase, source);
    }
    LIST_ADD(&shown, entry);
  }
  for (size_t i = 0; source == SOURCE_MODEL && i < two_phases(set).count; i++)
    conflict_notes_add(table, shown, phases.items[i]);
}

// It has a column for each of those that were counted.
static void add_other_counts_table(struct table_list *list, struct cases cases,
                                   const struct phase_set *set) {
  if (!cases_have_other_counts(cases))
    return;
  struct table *table = start_table(list, cases, "other counts from the hardware");
  FOR_EACH (other, cases) {
    const struct result_case *entry = as_shown(other);
    struct row row = start_row(table, entry);
    FOR_EACH (phase, two_phases(set))
      for (size_t j = 0; j < COUNT_OF(other_counts); j++)
        if (metric_is_in(cases, (struct metric){SOURCE_HARDWARE, other_counts[j]}))
          add_count(row, entry, phase, (struct metric){SOURCE_HARDWARE, other_counts[j]});
  }
}

static void add_event_rows(struct table *table, struct cases cases, const char *event) {
  struct metric metric = {SOURCE_HARDWARE, METRIC_EVENT, event};
  FOR_EACH (entry, cases) {
    struct row row = start_row(table, entry);
    add_name(row, "event", event);
    FOR_EACH (set, case_phase_sets(entry))
      FOR_EACH (phase, set.shown)
        add_figure(row, NULL, phase_label(phase), metric_value(entry, phase, metric), format_whole);
    const char *reason = metric_statistic(entry, PHASE_COLLECT, metric).reason;
    if (reason && *reason)
      table_add_note(table, "%s: not counted: %s", event, reason);
  }
}

// The events that --events added. They may be so rare that only whole counts make sense.
static void add_events_table(struct table_list *list, struct cases cases) {
  struct table *table = NULL;
  FOR_EACH (count, cases.items[0]->phases[PHASE_COLLECT].hardware) {
    const char *name = count.name;
    if ((int)metric_named(SOURCE_HARDWARE, name).kind < STANDARD_METRICS)
      continue;
    if (!table)
      table = start_table(list, cases, "extra events, as counted in each phase");
    add_event_rows(table, cases, name);
  }
}

void workload_tables_add(struct table_list *list, struct cases group) {
  struct cases cases = cases_that_are_ok(group);
  if (cases.count == 0)
    return;
  (case_is_program(cases.items[0]) ? add_program_table : add_graph_table)(list, cases);
  concurrent_table_add(list, cases);
  threads_table_add(list, cases);
  FOR_EACH_POINTER (set, case_phase_sets(cases.items[0])) {
    if (phase_is_aged(set->collect))
      add_aged_table(list, cases);
    add_misses_table(list, cases, set, SOURCE_HARDWARE);
    add_other_counts_table(list, cases, set);
    add_misses_table(list, cases, set, SOURCE_MODEL);
  }
  add_events_table(list, cases);
}
