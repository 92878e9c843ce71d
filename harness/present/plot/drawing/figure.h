// A figure as plain data: what to show, but not yet where on the page. It knows nothing of results.
#pragma once

#include "harness/present/plot/drawing/style.h"

#include <math.h>

enum figure_width { WIDTH_PAGE, WIDTH_COLUMN };

enum figure_shape {
  SHAPE_BARS,   // a labelled row for each collector; a point's y is its row
  SHAPE_STACKS, // the same, with each bar in pieces that the legend names
  SHAPE_GRID,   // the same rows, crossed by labelled columns; a point's x is its column
  SHAPE_STRIPS, // the same rows, each a map of a heap
  SHAPE_LINES,  // two axes, and a legend
};

enum axis_scale {
  SCALE_LINEAR, // from zero
  SCALE_LOG,
  SCALE_BYTES,  // logarithmic, with ticks such as 32K
  SCALE_VALUES, // logarithmic, with ticks where the points are
  SCALE_PERCENT,
};

struct axis {
  const char *label; // with the unit and the source
  enum axis_scale scale;
};

// A median and its interval. What is not known is NAN.
struct reading {
  double value, low, high;
};

static inline struct reading reading_exact(double value) {
  return (struct reading){value, NAN, NAN};
}

static inline struct reading reading_times(struct reading reading, double factor) {
  return (struct reading){reading.value * factor, reading.low * factor, reading.high * factor};
}

struct point {
  size_t series; // counts from 1, as rows and columns do; 0 for a point that is only text
  struct reading x, y;
  double shade;      // a cell's colour, or 1 for a point on the Pareto front
  const char *text;  // gclab's own words, never a user's
  const char *cells; // of a strip, spelled as in a result's heap map
};

enum { MAX_MARKS = 3, MAX_COLUMNS = 12 };

struct panel {
  const char *title; // or NULL
  struct axis x, y;
  struct point *points;
  size_t point_count, point_capacity;
  struct mark {
    const char *name;
    double x;
  } marks[MAX_MARKS]; // vertical lines
  size_t mark_count;
  const char *columns[MAX_COLUMNS];
  size_t column_count;
};

struct series {
  const char *name;
  struct style style;
};

struct figure {
  enum figure_shape shape;
  enum figure_width width;
  const char *kind;    // names its script
  const char *subject; // tells it from others of its kind in the file's name; or NULL
  const char *title;
  const char *note; // the small print, or NULL
  struct panel **panels;
  struct series *series;
  const char **rows;
  char **texts; // that it owns
  size_t panel_count, series_count, row_count, text_count;
};

void figure_destroy(struct figure *figure);

// Text that lives as long as the figure does.
__attribute__((returns_nonnull, format(printf, 2, 3))) const char *
figure_text(struct figure *figure, const char *format, ...);
// Adds a sentence to the small print, unless it is there already.
__attribute__((format(printf, 2, 3))) void figure_note(struct figure *figure, const char *format,
                                                       ...);

struct panel *figure_add_panel(struct figure *figure, const char *title, struct axis x,
                               struct axis y);
// These return the number of the new series or row.
size_t figure_add_series(struct figure *figure, const char *name, struct style style);
size_t figure_add_row(struct figure *figure, const char *label);
void panel_add(struct panel *panel, struct point point);

// False if every value is missing.
bool figure_has_values(const struct figure *figure);
