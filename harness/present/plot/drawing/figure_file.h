// A figure's two files: its data, and the script that draws them. Both are in gnuplot's language.
// The texts are from the pool.
#pragma once

#include "harness/present/plot/drawing/figure.h"

// The page's size, the labels and the numbers.
const char *figure_data_text(const struct plot_figure *figure, const char *format);

// The kind's script from scripts/plots/, with those that it loads written out.
const char *figure_script_text(const char *kind);

// Runs gnuplot, with no shell, no start-up file and no file name of the user's in its input.

// Returns what the script wrote to standard output, from the pool, with a NUL after its *bytes.
// NULL on failure.
char *gnuplot_run(const char *script, size_t *bytes, struct error *error);

// Shortens an SVG from gnuplot in place, without changing the picture. Returns the new length.
size_t svg_tidy(char *svg);
