// Finds places for the labels of scattered points, so that no label covers another or a marker.
// All lengths are in points, from the top left corner of the page.
#pragma once

#include "harness/present/plot/drawing/page.h"

// No label comes nearer than this to the centre of a marker.
#define MARKER_RADIUS 5.5

struct spot {
  double x, y;
};

struct stroke {
  struct spot from, to;
};

struct strokes {
  LIST_OF(struct stroke);
};

struct rectangle {
  double left, top, width, height;
};

struct point_label {
  struct spot point;
  struct rectangle box; // the caller sets its size
  struct stroke leader; // from the marker's edge to the box
  bool is_placed;
  bool needs_leader; // the box is away from its marker, or as near to another
};

struct point_labels {
  LIST_OF(struct point_label);
};

// Puts each label inside the frame, as near to its point as it can, and off the `lines` if that
// costs little. False if some label found no free place. That one then lies beside its point.
bool point_labels_place(struct point_labels *labels, struct rectangle frame, struct strokes lines);

// Writes the names of a panel's points beside them.

// Writes gnuplot commands. The frame's axes must be fitted, and `em` is the size of the small font.
// False if some names found no free place, and may cover others.
bool point_names_write(FILE *out, const struct panel *panel, const struct panel_frame *frame,
                       double em);
