// The index of a folder of figures: a page that shows the few that matter, and links to the rest.
#pragma once

#include "harness/present/plot/plot.h"

// Writes index.html in the folder, and returns its path. It returns NULL if there are no pictures.
// It warns and returns NULL if the file cannot be written, or may not be replaced.
const char *plot_index_write(const struct result *result, const struct pictures *pictures,
                             const char *folder, const char *format);
