// Each collector's waiting for memory, split by the type of the object.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/judge/types.h"

enum { MOST_NAMED_TYPES = 7 }; // as many as piece_style has shades

static bool is_shown(const struct result_case *entry, enum phase phase) {
  return isfinite(cost_estimate((struct cost){phase, estimate_metric}, entry).value) &&
         isfinite(waiting_cycles(entry, phase));
}

static double all_shares(struct type_costs costs) {
  double sum = 0;
  FOR_EACH (type, costs)
    sum += type.share;
  return sum;
}

// The types that take up most of the bars, if those had one length.
static struct texts leading_types(struct cases group, struct phase_list phases) {
  struct {
    LISTS_BY_KEY(struct type_costs);
  } all = {0};
  FOR_EACH (phase, phases)
    FOR_EACH (entry, group)
      FOR_EACH (type, type_costs_of(entry, phase))
        if (is_shown(entry, phase) && type.share > 0)
          ADD_UNDER_KEY(&all, type.name, type);
  LIST_SORT(costs, all, -all_shares(costs));
  struct texts names = {0};
  for (size_t i = 0; i < size_min(all.count, MOST_NAMED_TYPES); i++)
    LIST_ADD(&names, all.items[i].items[0].name);
  return names;
}

static void add_stacks(const struct plotter *plotter, struct cases group, enum phase phase,
                       struct texts types) {
  struct cost cost = {phase, estimate_metric};
  struct panel *panel = add_cost_panel(plotter, group, phase_title(phase), cost);
  panel->x.label = pool_format("cycles of waiting per %s (model)",
                               case_divisor_name(cost_example(cost, group), phase));
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    double units = is_shown(entry, phase) ? case_divisor(entry, phase) : NAN;
    double start = 0, all = waiting_cycles(entry, phase);
    for (size_t piece = 0; piece < types.count; piece++) {
      struct misses misses = misses_named(&entry->phases[phase].model.by_type, types.items[piece]);
      double cycles = fmax(value_of(misses.waiting_cycles), 0);
      add_piece(panel, i + 1, piece + 1, start / units, cycles / units);
      start += cycles;
    }
    if (all > start && units > 0)
      add_piece(panel, i + 1, figure_series(plotter->figure, "the rest", neutral_style()),
                start / units, (all - start) / units);
    add_bar(panel, i + 1, 0, estimate_exact(all / units), why_no_estimate(entry, phase));
  }
}

void plot_types(struct plotter *plotter, struct cases group) {
  struct phase_list phases = collection_and_use(group);
  if (case_as_given(group))
    phases = (struct phase_list){3, {PHASE_TRAVERSE_BEFORE, phases.items[0], phases.items[1]}};
  struct texts types = leading_types(group, phases);
  if (types.count == 0)
    return;
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_STACKS, group, "Waiting by type", "");
  for (size_t piece = 0; piece < types.count; piece++)
    figure_add_series(figure, types.items[piece], piece_style(piece));
  FOR_EACH (phase, phases)
    add_stacks(plotter, group, phase, types);
}
