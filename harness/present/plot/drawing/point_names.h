// Writes the names of a panel's points beside them.
#pragma once

#include "harness/present/plot/drawing/page.h"

#include <stdio.h>

// Writes gnuplot commands. The frame's axes must be fitted, and `em` is the size of the small font.
// False if some names found no free place, and may cover others.
bool point_names_write(FILE *out, const struct panel *panel, const struct panel_frame *frame,
                       double em);
