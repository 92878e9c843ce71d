// What the user is told about a workload that was read from a file.
#pragma once

#include "harness/measure/plan/choice.h"

// Both print to standard error, and do nothing for a workload that is no file.
void source_describe(const struct workload_choice *choice);
// Warns if a dump lacks stacks, or if its own roots leave over a tenth of it unreachable.
void source_warn(const struct workload_choice *choice);
