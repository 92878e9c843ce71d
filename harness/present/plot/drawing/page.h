// Lays a figure out on its page. gnuplot cannot measure text, so every word gets its place here.
#pragma once

#include "harness/present/plot/drawing/axis.h"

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
