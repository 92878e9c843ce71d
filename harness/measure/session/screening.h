// What a session finds out about loaded code beside its measurements. Built-in code needs none of
// this.
#pragma once

#include "harness/measure/trial/fixture.h"

// Before the group runs. Warns of a collector that goes wrong on a small graph, and sets the
// model_fault of any choice whose accesses the model would not all see.
void screen_group(const struct run_environment *environment, const struct group *group);

// Adds the smallest built-in graph that shows a fault to the reason why a collector's case failed.
void screen_failed_case(const struct run_environment *environment, const struct group *group,
                        const struct collector_choice *choice, struct result_case *entry);
