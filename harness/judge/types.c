#include "harness/judge/types.h"

double waiting_cycles(const struct result_case *entry, enum phase phase) {
  const struct model_figures *model = &entry->phases[phase].model;
  return model->by_type.count
             ? value_of(model->estimated_cycles) - value_of(model->cycles_by_cause.computing)
             : NAN;
}

// A field is named only if it explains a fair part of the type's waiting. Copies and new objects
// are reached through none.
static const char *leading_field(const struct model_figures *model, struct named_misses type) {
  FOR_EACH (field, LIST_FIND(item, model->by_field, texts_are_equal(item.name, type.name)).parts)
    if (value_of(field.misses.waiting_cycles) > value_of(type.misses.waiting_cycles) / 3)
      return field.name;
  return NULL;
}

struct type_costs type_costs_of(const struct result_case *entry, enum phase phase) {
  const struct model_figures *model = &entry->phases[phase].model;
  struct type_costs costs = {0};
  FOR_EACH (type, model->by_type)
    if (!texts_are_equal(type.name, OTHER_TYPES_NAME))
      LIST_ADD(&costs, (struct type_cost){type.name, leading_field(model, type), type.misses,
                                          value_of(type.misses.waiting_cycles) /
                                              waiting_cycles(entry, phase)});
  return costs;
}

static struct type_costs true_types(const struct result_case *entry, enum phase phase) {
  return LIST_WHERE(type, type_costs_of(entry, phase),
                    is_type_name(type.name) && value_of(type.misses.accesses) > 0);
}

bool has_several_types(const struct result_case *entry, enum phase phase) {
  return true_types(entry, phase).count > 1;
}

const struct result_case *case_as_given(struct cases group) {
  return LIST_FIND(entry, group,
                   case_is_ok(entry) && IS_PRESENT(entry->spec.source) &&
                       entry->layout.as_given.value);
}

struct type_verdict judge_types(struct cases group, const struct result_case *best) {
  const struct result_case *given = case_as_given(group), *entry = given ?: best;
  enum phase phase = given ? PHASE_TRAVERSE_BEFORE : group_phases(group)->use;
  struct type_costs types = entry ? true_types(entry, phase) : (struct type_costs){0};
  return types.count > 1 && types.items[0].share > 0
             ? (struct type_verdict){entry, phase, types.items[0]}
             : (struct type_verdict){0};
}
