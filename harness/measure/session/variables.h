// The variables of the environment that can change a figure, for a result's context.environment.
#pragma once

#include <jansson.h>

// A new object with the name and value of each such variable that is set.
json_t *variables_json(void);
