// The types that each collector's phase waits for most, in the cache model.
#include "harness/present/tables/row.h"

#define LEAST_SHOWN_SHARE 0.05
enum { MOST_SHOWN_TYPES = 3 };

static void add_rows(struct table *table, const char *name, const struct result_case *entry,
                     enum phase phase) {
  const char *per_unit = pool_format("per %s", case_divisor_name(entry, phase));
  double units = case_divisor(entry, phase);
  struct type_costs costs = type_costs_of(entry, phase);
  for (size_t i = 0; i < size_min(costs.count, MOST_SHOWN_TYPES); i++) {
    struct type_cost type = costs.items[i];
    if (i > 0 && !(type.share >= LEAST_SHOWN_SHARE))
      break;
    struct row row = {table, table->columns.count == 0};
    add_name(row, "collector", name);
    add_name(row, "type", type.name);
    add_name(row, "chiefly through", type.field ?: "-");
    add_figure(row, NULL, "share", type.share, format_whole_percent);
    add_figure(row, per_unit, "wait", value_of(type.misses.waiting_cycles) / units, format_number);
    add_figure(row, per_unit, "LLC", value_of(type.misses.llc_misses) / units, format_number);
  }
}

void types_table_add(struct table_list *list, struct cases group, enum phase phase) {
  struct cases cases =
      LIST_WHERE(entry, cases_that_are_ok(group),
                 entry->phases[phase].model.by_type.count > 0 &&
                     (!phase_is_collection(phase) || case_has_collection_to_show(entry)));
  if (cases.count == 0)
    return;
  struct table *table = start_table(
      list, cases, pool_format("the types that '%s' waits for, in the model", phase_label(phase)));
  if (case_as_given(cases) && phase_is_traversal(phase)) {
    add_rows(table, "(before)", case_as_given(cases), PHASE_TRAVERSE_BEFORE);
    table_add_note(table, "(before): the traversal before any collection");
  }
  FOR_EACH (entry, cases)
    add_rows(table, entry->spec.collector, entry, phase);
  table_add_note(table, "wait: estimated cycles; share: of all the waiting; LLC: misses");
}
