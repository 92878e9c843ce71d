// Text on a figure: how wide it is, where it breaks, and how it reaches gnuplot as mere text.
// All text here is valid UTF-8. Widths are in ems, and reckon with DejaVu Sans, the widest of the
// usual fonts.
#pragma once

#include "base/base.h"

double text_width(const char *text);

struct text_line {
  const char *start;
  size_t bytes;
};

enum { MAX_TEXT_LINES = 40 };

struct paragraph {
  struct text_line lines[MAX_TEXT_LINES];
  size_t count;
  double width; // of the longest line
  bool is_cut;  // the rest did not fit, and the last line has room for an ellipsis
};

// Breaks after spaces and colons where it can; else after hyphens or between a number and its unit;
// else anywhere. NULL has no line.
struct paragraph text_wrap(const char *text, double width, size_t most_lines);

// Writes a double-quoted gnuplot string. Control characters become spaces.
void gnuplot_write_string(FILE *out, const char *text, size_t bytes);

// Writes the gnuplot command that draws one line of the paragraph. Its middle is at the height y.
// x and y are in points from the page's top left corner, and `options` are those of `set label`.
void paragraph_write_line(FILE *out, const struct paragraph *paragraph, size_t index, double x,
                          double y, const char *options);
