// Draws a result's figures into a folder.
#pragma once

#include "base/error.h"
#include "harness/present/plot/kinds/kinds.h"

struct plot_options {
  const char *format; // "svg", "png" or "pdf"
  enum figure_width width;
  uint32_t kinds; // a bit for each of figure_kinds; 0 for all
  bool every_group;
  bool keep_sources; // write each figure's data and script beside it
};

// A figure that gnuplot has drawn.
struct picture {
  const struct figure_kind *kind;
  const char *name; // of its file, less the extension
  const char *title;
  const char *bytes; // with a NUL after them
  size_t byte_count;
  const char *data; // the input for the kind's script
};

struct pictures {
  LIST_OF(struct picture);
};

// Reads a list such as "times,misses" and adds its kinds to the set.
bool plot_parse_kinds(const char *list, uint32_t *kinds, struct error *error);

// Draws the figures in memory. If this fails, `pictures` holds those that were finished.
bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error);
bool pictures_write(const struct pictures *pictures, const char *folder,
                    const struct plot_options *options, struct error *error);
