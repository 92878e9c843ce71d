// Brings a result of an earlier release up to date. No other file knows of releases.
#pragma once

#include "harness/result/result.h"

// Fills in what this release would have recorded, as far as that follows from the rest.
void result_upgrade(struct result *result);
