// Figures of curves that single cases hold: miss ratios, pauses, utilisation and heap use.
#include "harness/present/plot/kinds/kinds.h"

static const double NS_PER_US = 1e3, NS_PER_MS = 1e6;

static struct estimate in_units(struct number number, double unit) {
  return estimate_scaled(estimate_exact(value_of(number)), 1 / unit);
}

// Adds a case's curve, with x and y divided by their units. An empty curve is noted as a gap.
static void add_curve(struct plotter *plotter, struct panel *panel, const struct result_case *entry,
                      struct points curve, double x_unit, double y_unit) {
  if (curve.count == 0)
    plotter_note_gap(plotter, entry, gap_reason(entry));
  FOR_EACH (point, curve)
    panel_add(panel, (struct plot_point){plotter_series(plotter, entry), in_units(point.x, x_unit),
                                         in_units(point.y, y_unit)});
}

static void add_miss_ratio_panel(struct plotter *plotter, struct cases group, enum phase phase) {
  struct panel *panel = figure_add_panel(plotter->figure, phase_title(phase),
                                         (struct axis){"cache size, bytes", SCALE_BYTES},
                                         (struct axis){"misses, % of accesses (model)"});
  cost_explain((struct cost){phase, {SOURCE_MODEL}}, plotter, group_example(group));
  mark_caches(SOURCE_MODEL, plotter, panel, group_example(group), 1);
  FOR_EACH (entry, group) {
    const struct model_figures *model = &entry->phases[phase].model;
    double accesses = value_of(model->total.accesses);
    if (accesses == 0)
      plotter_note_gap(plotter, entry, "no accesses in a phase");
    else
      add_curve(plotter, panel, entry, model->curve, 1, accesses / 100);
  }
}

void plot_curves(struct plotter *plotter, struct cases group) {
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_LINES, group, "Miss-ratio curves", "");
  figure_note(figure, "The caches of the curves are fully associative, with LRU replacement.");
  FOR_EACH (phase, collection_and_use(group))
    add_miss_ratio_panel(plotter, group, phase);
}

void plot_pauses(struct plotter *plotter, struct cases group) {
  struct plot_figure *figure = plotter_open_group(plotter, CHART_LINES, group, "Pauses", "");
  struct panel *panel =
      figure_add_panel(figure, NULL, (struct axis){"percentile of pauses, %", SCALE_PERCENT},
                       (struct axis){"pause, µs (measured)", SCALE_LOG});
  figure_note(figure, "The pauses of all rounds are pooled.");
  FOR_EACH (entry, group) {
    struct numbers quantiles = entry->program.pause_ns.quantiles;
    if (quantiles.count < 2 || !IS_PRESENT(quantiles.items[0])) {
      plotter_note_gap(plotter, entry, case_is_ok(entry) ? "no pause" : gap_reason(entry));
      continue;
    }
    for (size_t j = 0; j < quantiles.count; j++) {
      double percentile = 100 * (double)j / (double)(quantiles.count - 1);
      panel_add(panel,
                (struct plot_point){plotter_series(plotter, entry), estimate_exact(percentile),
                                    in_units(quantiles.items[j], NS_PER_US)});
    }
  }
}

void plot_utilisation(struct plotter *plotter, struct cases group) {
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_LINES, group, "Minimum mutator utilisation", "");
  struct panel *panel =
      figure_add_panel(figure, NULL, (struct axis){"window, ms (measured)", SCALE_LOG},
                       (struct axis){"least share of the window, % (measured)", SCALE_PERCENT});
  FOR_EACH (entry, group)
    add_curve(plotter, panel, entry, entry->program.mmu, NS_PER_MS, 0.01);
}

static double peak_use_bytes(struct cases cases) {
  double peak = 0;
  FOR_EACH (entry, cases) {
    FOR_EACH (point, entry->program.heap_use)
      peak = fmax(peak, value_of(point.y));
  }
  return peak;
}

// Several saw-tooth curves would hide each other, so each collector has a panel of its own. The
// case of malloc, if there is one, is drawn in every panel for comparison.
static void add_use_panel(struct plotter *plotter, const struct result_case *entry,
                          const struct result_case *manual, double peak_bytes) {
  bool is_large = peak_bytes >= 4 * MIB;
  double unit = is_large ? MIB : KIB;
  struct panel *panel =
      figure_add_panel(plotter->figure, entry->spec.collector, (struct axis){"time, ms (measured)"},
                       (struct axis){is_large ? "in use, MiB (counted)" : "in use, KiB (counted)"});
  // This point is in no series and is not drawn. It gives all panels the same scale.
  panel_add(panel, (struct plot_point){0, estimate_exact(0), estimate_exact(peak_bytes / unit)});
  if (manual && manual != entry) {
    add_curve(plotter, panel, manual, manual->program.heap_use, NS_PER_MS, unit);
    size_t series = plotter_series(plotter, manual);
    plotter->figure->series.items[series - 1].style.dashes = 2; // these curves have no markers
  }
  add_curve(plotter, panel, entry, entry->program.heap_use, NS_PER_MS, unit);
}

void plot_heap_use(struct plotter *plotter, struct cases group) {
  struct cases shown = LIST_WHERE(entry, group, entry->program.heap_use.count > 0);
  const struct result_case *manual = case_that_declares(shown, DECLARES_FREES_BY_HAND);
  size_t sheets = divide_up(shown.count, plotter->width == WIDTH_PAGE ? 12 : 4);
  for (size_t sheet = 0; sheet < sheets; sheet++) {
    struct plot_figure *figure =
        plotter_open_group(plotter, CHART_LINES, group, "Heap use over time", "");
    figure_note(figure, "Each curve is of one round.");
    for (size_t i = sheet * shown.count / sheets; i < (sheet + 1) * shown.count / sheets; i++)
      add_use_panel(plotter, shown.items[i], manual, peak_use_bytes(shown));
    FOR_EACH (entry, group)
      if (entry->program.heap_use.count == 0)
        plotter_note_gap(plotter, entry, gap_reason(entry));
  }
}
