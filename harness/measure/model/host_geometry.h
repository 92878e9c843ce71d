#pragma once

#include "harness/measure/model/geometry.h"

// Sets the name, the line size and the three levels to what hwloc reports for the measuring CPU,
// or fails if that makes no sense. hwloc knows no TLBs, so that part stays as it is.
bool host_geometry_read(struct cache_geometry *geometry, struct error *error);
