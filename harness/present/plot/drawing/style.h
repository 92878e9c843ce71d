// A collector has one colour in every figure. Its variants differ in marker and dashes.
#pragma once

#include "base/basics.h"

struct series_style {
  unsigned colour; // 0xRRGGBB
  int marker;      // gnuplot's point type
  int dashes;      // gnuplot's dash type; 1 is solid
};

// `variant` counts the earlier cases' different sets of options for this collector.
struct series_style collector_style(const char *collector_name, size_t variant);

// For the pieces of a stacked bar: pale colours that no collector has.
struct series_style piece_style(size_t piece);

// For the four causes of estimated cycles. They differ in lightness, so they can be told apart in
// grey, from each other and from neutral_style.
struct series_style cause_style(size_t cause);

// Grey, with an open circle: for the Pareto front, a paper's own values, and a time beside its
// estimate.
struct series_style neutral_style(void);
