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
  const char *data;       // the input for the kind's script
  const char *trouble;    // why it has no bytes, or NULL
  const char *narrow_svg; // see pictures_draw_narrow
};

struct pictures {
  LIST_OF(struct picture);
};

struct picture_list {
  LIST_OF(struct picture *);
};

// Adds the named kinds to the set.
bool plot_parse_kinds(struct texts given, uint32_t *kinds, struct error *error);

// Adds the collectors of the cases that have this name. A name without options stands for all of
// that collector's variants, unless it was also run without options.
bool plot_add_collector(const char *name, struct cases cases, struct texts *collectors,
                        struct error *error);

// Gives each picture its data and bytes from its kind and figure, or else its trouble.
void pictures_render(struct pictures pictures, const char *format);
// Draws the figures in memory.
bool pictures_draw(struct pictures *pictures, const struct result *result,
                   const struct plot_options *options, struct error *error);
// Writes nothing if a file that may not be replaced is in the way.
bool pictures_write(const struct pictures *pictures, const char *folder,
                    const struct plot_options *options, struct error *error);

// Gives each picture its figure again, as an SVG that is as wide as a paper's column, or a phone.
// It gets none if it does not fit there, or if gnuplot fails. A NULL in the list is skipped.
void pictures_draw_narrow(struct picture_list wanted);

// Picks the few figures that a reader should see first, for the report and for a folder's index.

struct gallery {
  struct picture *overview; // the one that says most about the whole result, or NULL
  struct {
    LISTS_BY_KEY(struct picture_list);
  } by_group; // the others, under their group_key, or "" if they show several groups
};

struct gallery gallery_of(struct pictures pictures);

// The pictures of one group, but for the overview. Either of the first two may be NULL.
struct group_highlights {
  struct picture *shows;    // who wins, and by how much
  struct picture *explains; // why
  struct picture_list others;
};

struct group_highlights group_highlights(const struct gallery *gallery, struct cases group);
