// Draws in which a few items are far more popular than the rest.
#pragma once

#include "base/random.h"

// Ranks from 0, each drawn in proportion to 1 / (rank + 1).
struct zipf {
  double *sums;
  size_t count;
};

struct zipf zipf_create(size_t count);
void zipf_destroy(struct zipf *zipf);
size_t zipf_draw(const struct zipf *zipf, struct random *random);
