// The kinds of figure. Each has a script of the same name in scripts/plots/.
#pragma once

#include "harness/present/plot/cost.h"

struct figure_kind {
  const char *name;
  const char *needs; // what a result must hold for it
  const char *heading;
  const char *summary; // how to read it
  // One of the two is set. Each adds to the plotter whichever figures the result has values for.
  void (*of_group)(struct plotter *plotter, struct cases group); // for each featured group
  void (*of_result)(struct plotter *plotter);
};

// In the order of the report. Ends with a NULL name.
extern const struct figure_kind figure_kinds[];

struct figure_list figures_of_kind(struct plotter *plotter, const struct figure_kind *kind);

// bars.c
void plot_times(struct plotter *plotter, struct cases group);
void plot_floors(struct plotter *plotter, struct cases group);
void plot_places(struct plotter *plotter, struct cases group);
void plot_misses(struct plotter *plotter, struct cases group);
void plot_regions(struct plotter *plotter, struct cases group);
void plot_steps(struct plotter *plotter, struct cases group);
void plot_prefetching(struct plotter *plotter, struct cases group);
// Adds a bar with its value beside it. If the value is missing, the words `gap` stand there.
void add_bar(struct panel *panel, size_t row, size_t series, struct estimate estimate,
             const char *gap);
// Adds a piece of a stacked bar, unless its length is 0 or missing. The whole bar's value and
// interval come from add_bar, with 0 as the series.
void add_piece(struct panel *panel, size_t row, size_t series, double start, double length);
// Adds a panel for bars of this cost, with its axis's label and its small print.
struct panel *add_cost_panel(const struct plotter *plotter, struct cases group, const char *title,
                             struct cost cost);

// cycles.c
void plot_cycles(struct plotter *plotter, struct cases group);
// The words that stand in place of a bar of the model's estimates.
const char *why_no_estimate(const struct result_case *entry, enum phase phase);

// types.c
void plot_types(struct plotter *plotter, struct cases group);

// tradeoff.c
void plot_tradeoff(struct plotter *plotter, struct cases group);

// overview.c
enum { MOST_NARROW_COLUMNS = 6 }; // in a heat map that is as wide as a paper's column
void plot_summary(struct plotter *plotter);
void plot_overview(struct plotter *plotter);

// heap_maps.c
void plot_heap_map(struct plotter *plotter, struct cases group);
void plot_hot_map(struct plotter *plotter, struct cases group);

// scaling.c
void plot_sizes(struct plotter *plotter);
void plot_tian(struct plotter *plotter);
void plot_heap_sizes(struct plotter *plotter);
void plot_sort_time(struct plotter *plotter);
void plot_scatter(struct plotter *plotter);
void plot_ageing(struct plotter *plotter);

// threads.c
void plot_threads(struct plotter *plotter);

// curves.c
void plot_curves(struct plotter *plotter, struct cases group);
void plot_pauses(struct plotter *plotter, struct cases group);
void plot_utilisation(struct plotter *plotter, struct cases group);
void plot_heap_use(struct plotter *plotter, struct cases group);

// appel_bendiksen.c
void plot_appel_bendiksen(struct plotter *plotter);
