// Appel and Bendiksen's tables 1 and 2 as figures.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/judge/appel.h"

// A Cyber 205 is hundreds of times slower than today's machines. Each machine has a panel with its
// own scale, so that the patterns of their bars can be compared.
static void plot_speed(struct plotter *plotter, struct cases group, enum appel_input input) {
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_BARS, group, "Copying speed (table 1)", "table 1");
  struct panel *ours = figure_add_panel(
      figure, "here", (struct axis){"million field words a second (measured)"}, (struct axis){0});
  struct panel *theirs =
      figure_add_panel(figure, "Appel and Bendiksen, Cyber 205",
                       (struct axis){"million field words a second (paper)"}, (struct axis){0});
  struct cost collect = time_cost(PHASE_COLLECT);
  cost_explain(collect, plotter, group_example(group));
  for (size_t i = 0; i < group.count; i++) {
    const struct result_case *entry = group.items[i];
    struct estimate time = cost_estimate(collect, entry);
    double speed = case_collects(entry) ? appel_speed(entry) : NAN;
    // The longest time gives the lowest speed. If the interval of the times reaches zero, the speed
    // has no upper bound, and so it is drawn without an interval.
    struct estimate speeds = {speed, speed * time.value / time.high, speed * time.value / time.low};
    add_bar(ours, i + 1, i + 1, time.low > 0 ? speeds : estimate_exact(speed), gap_reason(entry));
    double printed = appel_paper_speed(input, appel_length(entry));
    panel_add(theirs,
              (struct plot_point){i + 1, estimate_exact(printed), estimate_exact((double)i + 1),
                                  .text = isfinite(printed) ? pool_format("%.3f", printed)
                                                            : "not in the paper"});
  }
}

static void plot_waste(struct plotter *plotter, struct cases vectors) {
  struct plot_figure *figure =
      plotter_open_group(plotter, CHART_BARS, vectors, "Wasted words (table 2)", "table 2");
  struct axis x = {"wasted words, % of the live words (counted)"};
  struct panel *panel = figure_add_panel(figure, NULL, x, (struct axis){0});
  for (size_t i = 0; i < vectors.count; i++)
    add_bar(panel, i + 1, i + 1, estimate_exact(100 * appel_waste(vectors.items[i])),
            gap_reason(vectors.items[i]));
  static const struct {
    const char *label;
    double share;
  } papers[] = {{"paper: length 1", 0},
                {"paper: longer, least", APPEL_LEAST_WASTE},
                {"paper: longer, most", APPEL_MOST_WASTE}};
  bool has_ours = figure_has_values(figure);
  size_t series = figure_add_series(figure, "paper", neutral_style());
  for (size_t i = 0; has_ours && i < COUNT_OF(papers); i++)
    panel_add(panel,
              (struct plot_point){series, estimate_exact(100 * papers[i].share),
                                  estimate_exact((double)figure_add_row(figure, papers[i].label)),
                                  .text = pool_format("%.2g", 100 * papers[i].share)});
  figure_note(figure, "Appel and Bendiksen's tree had a fifth of its pointers shared.");
}

void plot_appel_bendiksen(struct plotter *plotter) {
  if (!result_has_paper(plotter->result, "appel-bendiksen"))
    return;
  FOR_EACH (group, plotter->featured) {
    enum appel_input input = appel_input(group_example(group));
    struct cases vectors = LIST_WHERE(entry, group, appel_length(entry) > 0);
    if (input == APPEL_SHARED_TREE && vectors.count > 0)
      plot_waste(plotter, vectors);
    else if ((input == APPEL_TREE || input == APPEL_LISTS) && case_is_ok(group_example(group)))
      plot_speed(plotter, group, input);
  }
}
