// Shows what the threads of each collector gain, and what they cost.
#include "harness/judge/floors.h"
#include "harness/present/tables/row.h"

static void add_time(struct row row, const struct result_case *entry, const char *heading,
                     struct statistic time) {
  double ns = case_has_collection_to_show(entry) ? value_of(time.median) : NAN;
  add_figure(row, phase_heading(entry, PHASE_COLLECT), heading,
             ns / case_divisor(entry, PHASE_COLLECT), format_number);
}

// "1+1" is one thread in the pauses, and one beside the program.
static void add_threads(struct row row, const struct result_case *entry) {
  size_t threads = case_threads(entry), all = case_all_threads(entry);
  declare_column(row, NULL, "threads");
  table_add_number(row.table, (double)all,
                   all > threads ? pool_format("%zu+%zu", threads, all - threads)
                                 : format_whole((double)threads));
}

static void add_speed_ups(struct row row, const struct result_case *entry,
                          const struct one_thread_cases *alone, bool has_floors) {
  bool is_parallel = case_is_parallel(entry);
  add_figure(row, "speed-up", "own", is_parallel ? speed_up(alone, entry).value : NAN,
             format_multiple);
  if (has_floors)
    add_figure(row, "speed-up", "floor's", is_parallel ? floor_speed_up(alone, entry).value : NAN,
               format_multiple);
}

void threads_table_add(struct table_list *list, struct cases cases) {
  if (cases_where(cases, case_is_parallel, true).count == 0)
    return;
  struct table *table = start_table(list, cases, about_first_collection("threads", cases));
  struct texts crowded = {0};
  struct one_thread_cases alone = one_thread_cases_of(cases);
  bool has_floors = cases_have_floors(cases);
  FOR_EACH (entry, cases) {
    struct row row = start_row(table, entry);
    add_threads(row, entry);
    add_time(row, entry, "ns", entry->phases[PHASE_COLLECT].time_ns);
    add_time(row, entry, "CPU ns", entry->phases[PHASE_COLLECT].parts.cpu_ns);
    if (!case_is_program(entry))
      add_speed_ups(row, entry, &alone, has_floors);
    if (case_lacks_cores(entry))
      texts_add_format(&crowded, "%s on %.0f", entry->spec.collector, value_of(entry->cores));
  }
  add_list_note(table, "more threads than cores", crowded);
  add_list_note(table, "one thread did all the work, as there was too little to share",
                cases_collectors(cases_where(cases, case_left_helpers_asleep, true)));
}
