// A figure as plain data: what to show, but not yet where on the page. It knows nothing of results.
// It lives in the pool, and it does not copy the texts that it is given.
#pragma once

#include "harness/present/plot/drawing/style.h"

enum figure_width { WIDTH_PAGE, WIDTH_COLUMN };

enum chart_type {
  CHART_BARS,   // a labelled row for each collector; a point's y is its row
  CHART_STACKS, // the same, with each bar in pieces that the legend names
  CHART_GRID,   // the same rows, crossed by labelled columns; a point's x is its column
  CHART_STRIPS, // the same rows, each a map of a heap
  CHART_LINES,  // two axes, and a legend
  CHART_POINTS, // the same, but each point has its names beside it
};

static inline bool chart_has_y_axis(enum chart_type chart) {
  return chart == CHART_LINES || chart == CHART_POINTS;
}

enum axis_scale {
  SCALE_LINEAR, // from zero
  SCALE_LOG,
  SCALE_BYTES,  // logarithmic, with ticks such as 32K
  SCALE_VALUES, // logarithmic, with ticks where the points are
  SCALE_PERCENT,
  SCALE_SHARES, // of percentages: logarithmic in 1 + x, so that 0 has a place; ticks at the points
};

struct axis {
  const char *label; // with the unit and the source
  enum axis_scale scale;
};

// A median and its interval. What is not known is NAN.
struct estimate {
  double value, low, high;
};

static inline struct estimate estimate_exact(double value) {
  return (struct estimate){value, NAN, NAN};
}

static inline struct estimate estimate_scaled(struct estimate estimate, double factor) {
  return (struct estimate){estimate.value * factor, estimate.low * factor, estimate.high * factor};
}

struct plot_point {
  size_t series; // counts from 1, as rows and columns do; 0 for a point that is only text
  struct estimate x, y;
  double shade;       // the value that gives a cell of a grid its colour
  const char *text;   // gclab's own words, never a user's
  const char *cells;  // of a strip, spelled as in a result's heap map
  struct texts names; // in a chart of points, those that stand beside it
  bool is_joined;     // in a chart of points, a line leads here from the point before
};

struct plot_points {
  LIST_OF(struct plot_point);
};

// A vertical line with a name, such as the size of a cache.
struct axis_mark {
  const char *name;
  double x;
};

struct axis_marks {
  LIST_OF(struct axis_mark);
};

// One pair of axes. A figure has one or more.
struct panel {
  const char *title; // or NULL
  struct axis x, y;
  struct plot_points points;
  struct axis_marks marks;
  struct texts columns; // the labels of a grid's columns
};

struct panels {
  LIST_OF(struct panel *);
};

// The points that are drawn alike and share an entry in the legend.
struct series {
  const char *name; // if it is empty, the legend leaves the series out
  struct series_style style;
};

struct series_list {
  LIST_OF(struct series);
};

struct plot_figure {
  enum chart_type chart;
  enum figure_width width;
  const char *kind;        // the name of its script, and the start of its file's name
  const char *name_suffix; // the rest of the file's name, which tells it from others of its kind
  const char *title;
  const char *note; // the small print, or NULL
  struct panels panels;
  bool has_pairs; // the panels go in twos, so no more than two stand side by side
  struct series_list series;
  struct texts rows; // their labels
};

// Adds a sentence to the small print, unless it is there already.
void figure_note(struct plot_figure *figure, const char *sentence);
#define figure_note_format(figure, ...) figure_note(figure, pool_format(__VA_ARGS__))

struct panel *figure_add_panel(struct plot_figure *figure, const char *title, struct axis x,
                               struct axis y);
// These return the number of the new series or row.
size_t figure_add_series(struct plot_figure *figure, const char *name, struct series_style style);
size_t figure_add_row(struct plot_figure *figure, const char *label);
// The number of the series with this name, which is added if it is new.
size_t figure_series(struct plot_figure *figure, const char *name, struct series_style style);
void panel_add(struct panel *panel, struct plot_point point);

// False if every value is missing.
bool figure_has_values(const struct plot_figure *figure);
