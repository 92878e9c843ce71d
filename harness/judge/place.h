// A layout's place between the two controls: 0 is the traversal time after `first-touch`, and 1 is
// that after `shuffle`. A layout can lie outside that range, since neither control is a bound.
#pragma once

#include "harness/result/result.h"

struct place_scale {
  const struct result_case *first_touch, *shuffle; // NULL if the group has no such case that is ok
  // False unless `shuffle` is clearly the slower. On a heap that fits in L1, for one, every layout
  // costs the same, and a place would be noise divided by noise.
  bool is_usable;
};

struct place_scale place_scale_of(struct cases group);
// NAN if the scale is not usable, or the case has no traversal that shows only its layout.
double layout_place(struct place_scale scale, const struct result_case *entry);
