// Checks JSON against the shape of the record that it is to be read into.
#pragma once

#include "base/error.h"
#include "base/record.h"

// What a file holds for this shape, in the words of JSON Schema: "object", "array", "integer", ...
const char *shape_json_type(const struct shape *shape);
// The shape of what an object holds under a key that no field names. NULL if there is no such rule.
const struct shape *shape_of_others(const struct shape *shape);

// The error gives the place, such as "cases[2].size", and the cause. Unless `ignored` is NULL,
// unknown keys are no error, and their places are added to that list.
bool record_check(const struct shape *shape, const struct json_t *json, struct texts *ignored,
                  struct error *error);
