// The report: one HTML file that needs nothing else.
#pragma once

#include "harness/present/plot/plot.h"

struct plot_options;

// The options' format must be SVG. With a `plot_folder`, the figures and their index are written
// there too. If gnuplot is missing or fails, this warns, makes no folder and writes the report
// without figures.
bool report_write(const struct result *result, const struct plot_options *options,
                  const char *plot_folder, const char *report_path, struct error *error);

// The index of a folder of figures: a page that shows the few that matter, and links to the rest.

// Writes index.html in the folder, and returns its path. It returns NULL if there are no pictures.
// It warns and returns NULL if the file cannot be written, or may not be replaced.
const char *plot_index_write(const struct result *result, const struct pictures *pictures,
                             const char *folder, const char *format);
