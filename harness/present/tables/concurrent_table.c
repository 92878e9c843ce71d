// Shows where the work of a concurrent collector is done: in pauses, on its own thread, and in the
// load barrier.
#include "harness/present/tables/row.h"

static void add_part(struct row row, const struct result_case *entry, const char *heading,
                     const struct statistic *part) {
  const char *group = pool_format("ns per %s", case_divisor_name(entry, PHASE_COLLECT));
  add_figure(row, group, heading, value_of(part->median) / case_divisor(entry, PHASE_COLLECT),
             format_number);
}

// The median hides a stall that comes in only a few rounds, though it is then the longest pause.
static void add_rounds_with_stalls(struct row row, struct doubles waits) {
  size_t rounds = LIST_WHERE(wait, waits, wait > 0).count;
  declare_column(row, NULL, "rounds stalled");
  table_add_number(row.table, (double)rounds, pool_format("%zu of %zu", rounds, waits.count));
}

static void add_slow_paths(struct row row, const struct result_case *entry, enum phase phase) {
  double count = value_of(entry->phases[phase].barrier_slow_paths.median);
  add_figure(row, NULL, pool_format("slow paths per %s", case_divisor_name(entry, phase)),
             count / case_divisor(entry, phase), format_number);
}

static void add_row(struct table *table, const struct result_case *entry) {
  const struct collection_parts *parts = &entry->phases[PHASE_COLLECT].parts;
  bool is_program = case_is_program(entry);
  struct row row = start_row(table, entry);
  add_figure(row, NULL, "cores", value_of(entry->cores), format_whole);
  add_part(row, entry, "paused", &parts->pause_ns);
  add_part(row, entry, is_program ? "stalled" : "waiting", &parts->wait_ns);
  add_part(row, entry, "thread's CPU", &parts->thread_cpu_ns);
  if (is_program) {
    add_rounds_with_stalls(row, parts->wait_ns.samples);
    add_figure(row, NULL, "longest pause", value_of(entry->program.pause_ns.max), format_duration);
  }
  add_slow_paths(row, entry, is_program ? PHASE_MUTATE : PHASE_TRAVERSE_AFTER);
}

void concurrent_table_add(struct table_list *list, struct cases cases) {
  struct cases concurrent = cases_where(cases, case_is_concurrent, true);
  if (concurrent.count == 0)
    return;
  struct table *table =
      start_table(list, concurrent, about_first_collection("concurrent work", cases));
  FOR_EACH (entry, concurrent)
    add_row(table, entry);
}
