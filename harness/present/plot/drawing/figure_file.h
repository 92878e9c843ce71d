// A figure's two files: its data, and the script that draws them. Both are in gnuplot's language.
#pragma once

#include "harness/present/plot/drawing/figure.h"

// The page, the lettering and the numbers. Free the result.
char *figure_data_text(const struct figure *figure, const char *format);

// The kind's script from scripts/plots/, with those that it loads written out. Free the result.
char *figure_script_text(const char *kind);
