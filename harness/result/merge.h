// Joins the parts of a sharded run.
#pragma once

#include "base/basics.h"
#include "base/error.h"

#include <jansson.h>

// `parts` is an array of one or more results, read from `paths`. They must have the same settings
// and no case in common. The new result has its cases in the plan's order, and may lack some. The
// parts' cases take on the spelling of the first part's plan.
json_t *results_merge(const json_t *parts, const char *const *paths, struct error *error);
