// Lays a figure out on its page. gnuplot cannot measure text, so every word gets its place here.
#pragma once

#include "harness/present/plot/drawing/axis.h"

// Lengths are in points, from the top left corner.
struct frame {
  double left, top, width, height;
  struct ruler x, y;
};

struct page {
  double width, height, font_size;
  double key_top;       // of the room for a colour scale
  struct frame *frames; // one for each panel
  char *lettering;      // gnuplot commands that draw the titles, labels, legend and note
};

struct page page_lay_out(const struct figure *figure);
void page_destroy(struct page *page);
