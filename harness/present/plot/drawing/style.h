// A collector has one colour in every figure of bars or lines, and its variants differ in marker
// and dashes. Where points have their names beside them, colour and marker show the family instead.
#pragma once

#include "base/base.h"

struct series_style {
  unsigned colour; // 0xRRGGBB
  int marker;      // gnuplot's point type
  int dashes;      // gnuplot's dash type; 1 is solid
};

// `variant` counts the earlier cases' different sets of options for this collector.
struct series_style collector_style(const char *collector_name, size_t variant);

enum collector_family {
  FAMILY_COPYING,
  FAMILY_SWEEPING,
  FAMILY_COMPACTING,
  FAMILY_COUNTING,
  FAMILY_CONCURRENT,
  FAMILY_BASELINE, // of these, only the library `boehm` ever gets a point
  FAMILY_OTHER,    // such as a collector that was loaded from a file
  FAMILY_SEVERAL,  // for a point that collectors of different families share
};

enum collector_family collector_family_of(const char *collector_name);
const char *family_name(enum collector_family family);
struct series_style family_style(enum collector_family family);

// For the pieces of a stacked bar. They differ in lightness, so they can be told apart in grey.
struct series_style piece_style(size_t piece);

// For the four causes of estimated cycles. They differ in lightness, so they can be told apart in
// grey, from each other and from neutral_style.
struct series_style cause_style(size_t cause);

// Grey, with an open circle: for the Pareto front, a paper's own values, and a time beside its
// estimate.
struct series_style neutral_style(void);
