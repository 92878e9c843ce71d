// Each collector's estimated cycles, split by cause, beside its measured time. The two have axes of
// their own, because a cycle of the modelled core has no length in nanoseconds.
#include "harness/present/plot/kinds/kinds.h"

// Each cause's series is its place here, counted from 1. The measured time's comes after them.
static const struct {
  enum metric_kind kind;
  const char *name;
} causes[] = {{METRIC_COMPUTING_CYCLES, "computing"},
              {METRIC_SERIAL_CYCLES, "serial misses"},
              {METRIC_OVERLAPPED_CYCLES, "overlapped misses"},
              {METRIC_PAGE_WALK_CYCLES, "page walks"}};

enum { TIME_SERIES = COUNT_OF(causes) + 1 };

const char *why_no_estimate(const struct result_case *entry, enum phase phase) {
  bool is_timed = isfinite(cost_estimate(time_cost(phase), entry).value);
  return is_timed ? "not modelled" : gap_reason(entry);
}

static void add_estimates(const struct plotter *plotter, struct cases group, enum phase phase) {
  struct cost total = {phase, estimate_metric};
  const char *title = pool_format("%s, estimated", phase_title(phase));
  struct panel *panel = add_cost_panel(plotter, group, title, total);
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    double start = 0;
    for (size_t cause = 0; cause < COUNT_OF(causes); cause++) {
      struct cost part = {phase, {SOURCE_MODEL, causes[cause].kind}};
      double cycles = cost_estimate(part, entry).value;
      add_piece(panel, i + 1, cause + 1, start, cycles);
      start += cycles;
    }
    add_bar(panel, i + 1, 0, cost_estimate(total, entry), why_no_estimate(entry, phase));
  }
}

static void add_times(const struct plotter *plotter, struct cases group, enum phase phase) {
  const char *title = pool_format("%s, measured", phase_title(phase));
  struct panel *panel = add_cost_panel(plotter, group, title, time_cost(phase));
  for (size_t i = 0; i < group.count; i++) {
    struct estimate time = cost_estimate(time_cost(phase), group.items[i]);
    add_piece(panel, i + 1, TIME_SERIES, 0, time.value);
    add_bar(panel, i + 1, 0, time, gap_reason(group.items[i]));
  }
}

void plot_cycles(struct plotter *plotter, struct cases group) {
  if (!metric_is_in(group, estimate_metric))
    return;
  struct plot_figure *figure = plotter_open_group(
      plotter, CHART_STACKS, group, "Estimated cycles by cause, and measured time", "");
  figure->has_pairs = true;
  for (size_t cause = 0; cause < COUNT_OF(causes); cause++)
    figure_add_series(figure, causes[cause].name, cause_style(cause));
  figure_add_series(figure, "measured time", neutral_style());

  FOR_EACH (phase, collection_and_use(group)) {
    add_estimates(plotter, group, phase);
    add_times(plotter, group, phase);
  }
  figure_note(figure,
              "The cycles are the model's estimate for its own core, so each panel has its "
              "own scale. Serial misses are those of any level that are waited for one at a time.");
  FOR_EACH (entry, group)
    plotter_note_collection(plotter, entry, group_phases(group)->collect);
}
