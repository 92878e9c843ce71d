// Appel and Bendiksen's tables 1 and 2 as figures.
#include "harness/present/plot/kinds/kinds.h"

#include "harness/present/tables/appel.h"

// A Cyber 205 is hundreds of times slower, so each machine has a panel, and the shapes compare.
static void plot_speed(struct survey *survey, const json_t *group, enum appel_input input) {
  struct figure *figure =
      survey_open_group(survey, SHAPE_BARS, group, "Copying speed (table 1)", "table 1");
  add_case_rows(survey, figure, group);
  struct panel *ours = figure_add_panel(
      figure, "here", (struct axis){"million field words a second (measured)"}, (struct axis){0});
  struct panel *theirs =
      figure_add_panel(figure, "Appel and Bendiksen, Cyber 205",
                       (struct axis){"million field words a second (paper)"}, (struct axis){0});
  const struct measure collect = {"collect", SOURCE_MEASURED};
  measure_explain(collect, survey, figure, group_example(group));
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    size_t series = survey_series(survey, figure, entry);
    struct reading time = measure_read(collect, entry);
    double speed = case_collects(entry) ? appel_speed(entry) : NAN;
    // The longest time is the lowest speed. An interval of times that reaches zero has no twin.
    struct reading speeds = {speed, speed * time.value / time.high, speed * time.value / time.low};
    add_bar(figure, ours, index + 1, series, time.low > 0 ? speeds : reading_exact(speed),
            case_gap(entry));
    double printed = appel_paper_speed(input, appel_length(entry));
    panel_add(theirs,
              (struct point){series, reading_exact(printed), reading_exact((double)index + 1),
                             .text = isfinite(printed) ? figure_text(figure, "%.3f", printed)
                                                       : "not in the paper"});
  }
  survey_close(survey, figure);
}

static void plot_waste(struct survey *survey, const json_t *group) {
  struct figure *figure =
      survey_open_group(survey, SHAPE_BARS, group, "Wasted words (table 2)", "table 2");
  struct axis x = {"wasted words, % of the live words (counted)"};
  struct panel *panel = figure_add_panel(figure, NULL, x, (struct axis){0});
  size_t index = 0;
  json_t *entry = NULL;
  json_array_foreach(group, index, entry) {
    if (case_has_collector(entry, "vector"))
      add_bar(figure, panel, figure_add_row(figure, text_at(entry, "collector")),
              survey_series(survey, figure, entry), reading_exact(100 * appel_waste(entry)),
              case_gap(entry));
  }
  static const struct {
    const char *label;
    double share;
  } papers[] = {{"paper: length 1", 0},
                {"paper: longer, least", APPEL_LEAST_WASTE},
                {"paper: longer, most", APPEL_MOST_WASTE}};
  bool has_ours = figure_has_values(figure);
  size_t series = figure_add_series(figure, "paper", neutral_style());
  for (size_t i = 0; has_ours && i < COUNT_OF(papers); i++)
    panel_add(panel, (struct point){series, reading_exact(100 * papers[i].share),
                                    reading_exact((double)figure_add_row(figure, papers[i].label)),
                                    .text = figure_text(figure, "%.2g", 100 * papers[i].share)});
  figure_note(figure, "Appel and Bendiksen's tree had a fifth of its pointers shared.");
  survey_close(survey, figure);
}

void plot_appel_bendiksen(struct survey *survey) {
  if (!result_has_paper(survey->result, "appel-bendiksen"))
    return;
  size_t index = 0;
  json_t *group = NULL;
  json_array_foreach(survey->featured, index, group) {
    enum appel_input input = appel_input(group_example(group));
    if (input == APPEL_SHARED_TREE)
      plot_waste(survey, group);
    else if (input != APPEL_OTHER && case_is_ok(group_example(group)))
      plot_speed(survey, group, input);
  }
}
