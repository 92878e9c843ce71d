// Shows the two floors under the rows of a graph's collectors.
#include "harness/judge/floors.h"
#include "harness/present/tables/row.h"

// The time goes in the first column under the phase's heading.
static void add_floor_row(struct table *table, const char *name, const struct result_case *entry,
                          enum phase phase, const struct statistic *floor) {
  struct row row = {table, .is_first = false};
  table_add_text(table, "(%s)", name)->style = STYLE_FAINT;
  const char *heading = phase_heading(entry, phase);
  for (size_t i = 1; !texts_are_equal(table->columns.items[i].group, heading); i++)
    table_add_number(table, NAN, "");
  double ns = value_of(floor->median) / case_divisor(entry, phase);
  add_figure(row, NULL, "ns", ns, format_number)->style = STYLE_FAINT;
  add_spread(row, NULL, floor);
  table_end_row(table);
}

static void note_unknown_floor(struct table *table, const struct result_case *entry,
                               enum phase phase) {
  const char *reason = case_floor(entry, phase).reason;
  if (reason)
    table_add_note(table, "%s: not measured: %s", floor_name(phase), reason);
}

void floor_rows_add(struct table *table, struct cases cases) {
  struct cases floors = cases_for_access_floors(cases);
  FOR_EACH (entry, floors) {
    const char *name = floor_name(PHASE_COLLECT);
    if (case_is_parallel(entry))
      name = pool_format("floor, %zu threads", case_threads(entry));
    add_floor_row(table, name, entry, PHASE_COLLECT, &entry->access_floor_ns);
  }
  const struct result_case *first = cases.items[0];
  if (floors.count == 0 && IS_PRESENT(first->memcpy_ns.median))
    add_floor_row(table, "memcpy floor", first, PHASE_COLLECT, &first->memcpy_ns);
  if (IS_PRESENT(first->walk_floor_ns.median))
    add_floor_row(table, floor_name(PHASE_TRAVERSE_AFTER), first, PHASE_TRAVERSE_AFTER,
                  &first->walk_floor_ns);
  FOR_EACH (other, cases) {
    note_unknown_floor(table, other, PHASE_COLLECT);
    note_unknown_floor(table, other, PHASE_TRAVERSE_AFTER);
  }
}
