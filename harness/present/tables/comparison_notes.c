#include "harness/present/tables/comparison_notes.h"

#include "base/units.h"
#include "harness/judge/threads.h"
#include "harness/present/tables/caveat.h"
#include "harness/result/cases.h"

static void note_if_it_frees_little(struct table *table, const struct result_case *entry) {
  if (case_frees_little(entry))
    table_add_note(table, "%s frees only %s of the garbage", entry->spec.collector,
                   format_percent(case_freed_share(entry)).text);
}

static void note_if_it_is_a_control(struct table *table, const struct result_case *entry) {
  if (case_is_layout_control(entry))
    table_add_note(
        table, "the collections of first-touch and shuffle are not compared: they are controls");
}

static void note_if_threads_differ(struct table *table, const struct compared_case *compared) {
  if (case_all_threads(compared->entry) != case_all_threads(compared->baseline))
    table_add_note(table, "times are wall time, with unequal numbers of threads");
}

void comparison_notes_add(struct table *table, struct compared_cases group) {
  for (size_t i = 0; i < group.count; i++) {
    note_if_it_frees_little(table, group.items[i].entry);
    note_if_it_is_a_control(table, group.items[i].entry);
    note_if_threads_differ(table, &group.items[i]);
    add_concurrency_note(table, group.items[i].entry);
  }
  note_if_it_frees_little(table, group.items[0].baseline);
  note_if_it_is_a_control(table, group.items[0].baseline);
  add_concurrency_note(table, group.items[0].baseline);
}

static void note_if_it_ever_frees_little(struct table *table, const struct result_case *entry) {
  if (case_frees_little(entry))
    table_add_note(table, "%s frees less than half of the garbage of one graph or more",
                   entry->spec.collector);
}

void mean_notes_add(struct table *table, struct compared_cases cases, bool of_programs) {
  for (size_t i = 0; i < cases.count; i++) {
    const struct compared_case *compared = &cases.items[i];
    if (case_is_program(compared->entry) != of_programs)
      continue;
    note_if_it_ever_frees_little(table, compared->entry);
    note_if_it_ever_frees_little(table, compared->baseline);
    add_concurrency_note(table, compared->entry);
    add_concurrency_note(table, compared->baseline);
  }
}
