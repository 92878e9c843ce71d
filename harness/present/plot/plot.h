// Draws a result's figures into a folder.
#pragma once

#include "harness/present/plot/kinds/kinds.h"

struct plot_options {
  const char *format; // "svg", "png" or "pdf"
  enum figure_width width;
  uint32_t kinds;          // a bit for each of figure_kinds; 0 for all
  struct texts collectors; // only these, as the result spells them; empty for all
  bool every_group;
  bool keep_sources; // write each figure's data and script beside it
  bool force;        // replace files that gclab did not write
};

// A figure that gnuplot has drawn.
struct picture {
  const struct figure_kind *kind;
  const char *name; // of its file, less the extension
  const struct plot_figure *figure;
  const struct case_spec *group; // as in a finished_figure
  const char *bytes;             // with a NUL after them
  size_t byte_count;
  const char *data; // the input for the kind's script
};

struct pictures {
  LIST_OF(struct picture);
};

// Adds the named kinds to the set.
bool plot_parse_kinds(struct texts given, uint32_t *kinds, struct error *error);

// Adds the collectors of the cases that have this name. A name without options stands for all of
// that collector's variants, unless it was also run without options.
bool plot_add_collector(const char *name, struct cases cases, struct texts *collectors,
                        struct error *error);

// Draws the figures in memory. If this fails, `pictures` holds those that were finished.
bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error);
// Writes nothing if a file that may not be replaced is in the way.
bool pictures_write(const struct pictures *pictures, const char *folder,
                    const struct plot_options *options, struct error *error);

// The same figure as an SVG that is as wide as a paper's column, or a phone. NULL if it does not
// fit there, or if gnuplot fails.
const char *picture_narrow_svg(const struct picture *picture);

// Picks the few figures that a reader should see first, for the report and for a folder's index.

// The one that says most about the whole result. NULL if no such kind was drawn.
const struct picture *overview_picture(const struct pictures *pictures);

// Either may be NULL. Neither is the overview.
struct group_highlights {
  const struct picture *shows;    // who wins, and by how much
  const struct picture *explains; // why
};

// Those of the group that this case is in.
struct group_highlights group_highlights(const struct pictures *pictures,
                                         const struct result_case *entry);

bool picture_is_of_group(const struct picture *picture, const struct result_case *entry);
