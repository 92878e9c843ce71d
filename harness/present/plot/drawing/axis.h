// An axis as drawn: a range that holds the points, and round ticks whose labels do not touch.
#pragma once

#include "harness/present/plot/drawing/figure.h"

enum { MAX_TICKS = 12 };

struct ruler {
  double low, high;
  bool is_log;
  struct tick {
    double value;
    char label[24];
  } ticks[MAX_TICKS];
  size_t tick_count;
};

enum direction { ACROSS, UP };

// `length` is in ems. Across, the range leaves room for the text at the right of each point.
struct ruler ruler_fit(const struct panel *panel, enum direction direction, double length);

// How far along the ruler a value lies, from 0 to 1.
double ruler_share(const struct ruler *ruler, double value);
