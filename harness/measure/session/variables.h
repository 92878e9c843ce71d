// The variables of the environment that can change a figure, for a result's context.environment.
#pragma once

#include "base/values.h"

// The name and value of each such variable that is set.
struct properties variables_that_matter(void);
