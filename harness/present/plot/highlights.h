// Picks the few figures that a reader should see first, for the report and for a folder's index.
#pragma once

#include "harness/present/plot/plot.h"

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
