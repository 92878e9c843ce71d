// Draws a result's figures into a folder.
#pragma once

#include "harness/present/plot/kinds/kinds.h"

struct plot_options {
  const char *format; // "svg", "png" or "pdf"
  enum figure_width width;
  uint32_t kinds; // a bit for each of figure_kinds; 0 for all
  bool every_group;
  bool keep_sources; // write each figure's data and script beside it
};

struct picture {
  const struct figure_kind *kind;
  char *name; // of its file, less the extension
  char *title;
  char *bytes; // with a NUL after them
  size_t byte_count;
  char *data; // for the kind's script
};

struct gallery {
  struct picture *pictures;
  size_t count;
};

// Reads a list such as "times,misses" and adds its kinds to the set.
bool plot_parse_kinds(const char *list, uint32_t *kinds, struct error *error);

// Draws in memory. Destroy the gallery even if this fails; it then holds what was finished.
bool gallery_draw(struct gallery *gallery, const json_t *result, const struct plot_options *options,
                  struct error *error);
bool gallery_write(const struct gallery *gallery, const char *folder,
                   const struct plot_options *options, struct error *error);
void gallery_destroy(struct gallery *gallery);
