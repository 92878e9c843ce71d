// Where everything goes in a picture.
#pragma once

#include "harness/present/plot/drawing/figure.h"

// An axis as drawn: a range that holds the points, and round ticks whose labels do not touch.

enum { MAX_TICKS = 12 };

struct fitted_axis {
  double low, high;
  bool is_log;
  bool is_log_of_one_more; // see SCALE_SHARES
  struct tick {
    double value;
    char label[24];
  } ticks[MAX_TICKS];
  size_t tick_count;
};

enum axis_direction { AXIS_X, AXIS_Y };

// `length` is in ems. An x axis leaves room for the text at the right of each point.
struct fitted_axis axis_fit(const struct panel *panel, enum axis_direction direction,
                            double length);

// How far along the axis a value lies, from 0 to 1.
double axis_share(const struct fitted_axis *axis, double value);

// Lays a figure out on its page. gnuplot cannot measure text, so every word gets its place here.

// Lengths are in points, from the top left corner.
struct panel_frame {
  double left, top, width, height;
  struct fitted_axis x, y;
};

struct page_layout {
  double width, height, font_size;
  double key_top;             // where the colour scale starts, if there is one
  struct panel_frame *frames; // one for each panel
  const char *lettering;      // gnuplot commands that draw the titles, labels, legend and note
};

struct page_layout page_lay_out(const struct plot_figure *figure);
