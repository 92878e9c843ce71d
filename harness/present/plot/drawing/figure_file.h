// A figure's two files: its data, and the script that draws them. Both are in gnuplot's language.
// The texts are from the pool.
#pragma once

#include "harness/present/plot/drawing/figure.h"

// The page's size, the labels and the numbers.
const char *figure_data_text(const struct plot_figure *figure, const char *format);

// The kind's script from scripts/plots/, with those that it loads written out.
const char *figure_script_text(const char *kind);
