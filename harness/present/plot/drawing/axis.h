// An axis as drawn: a range that holds the points, and round ticks whose labels do not touch.
#pragma once

#include "harness/present/plot/drawing/figure.h"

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
