// The kinds of figure. Each has a script of the same name in scripts/plots/.
#pragma once

#include "harness/present/plot/cost.h"

struct figure_kind {
  const char *name;
  const char *needs; // of a result
  const char *heading;
  const char *summary; // how to read it
  // One of the two is set. Each adds to the survey whichever figures the result has values for.
  void (*of_group)(struct survey *survey, const json_t *group); // for each featured group
  void (*of_result)(struct survey *survey);
};

// In the order of the report. Ends with a NULL name.
extern const struct figure_kind figure_kinds[];

void survey_add_kind(struct survey *survey, const struct figure_kind *kind);

// bars.c
void plot_times(struct survey *survey, const json_t *group);
void plot_misses(struct survey *survey, const json_t *group);
void plot_regions(struct survey *survey, const json_t *group);
void plot_steps(struct survey *survey, const json_t *group);
void plot_cover(struct survey *survey, const json_t *group);
// A bar with its value; or, if that is missing, the words `gap`.
void add_bar(struct figure *figure, struct panel *panel, size_t row, size_t series,
             struct reading reading, const char *gap);
// A row, and a series of the same number, for each case.
void add_case_rows(const struct survey *survey, struct figure *figure, const json_t *group);

// rankings.c
void plot_tradeoff(struct survey *survey, const json_t *group);
void plot_overview(struct survey *survey);

// heap_maps.c
void plot_heap_map(struct survey *survey, const json_t *group);
void plot_hot_map(struct survey *survey, const json_t *group);

// sweeps.c
void plot_sizes(struct survey *survey);
void plot_tian(struct survey *survey);
void plot_heap_sizes(struct survey *survey);
void plot_sort_time(struct survey *survey);

// curves.c
void plot_curves(struct survey *survey, const json_t *group);
void plot_pauses(struct survey *survey, const json_t *group);
void plot_utilisation(struct survey *survey, const json_t *group);
void plot_heap_use(struct survey *survey, const json_t *group);

// appel_bendiksen.c
void plot_appel_bendiksen(struct survey *survey);
