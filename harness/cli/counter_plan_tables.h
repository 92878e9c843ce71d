// Which event counts each metric on this machine, as `doctor` and `list events` print it.
#pragma once

#include "harness/measure/counters/counters.h"

void counter_plan_print(const struct counter_plan *plan);
