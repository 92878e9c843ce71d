#pragma once

#include "harness/measure/model/geometry.h"

// Measures the core's open parameters on `cpu`, in a child process and in under a second. One that
// cannot be measured, or comes out implausible, keeps its reference value, and a warning says so.
// With none open, it does nothing.
void core_calibrate(struct cache_geometry *geometry, int cpu);
