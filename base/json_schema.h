// Holds JSON against the small part of JSON Schema that result.schema.json uses: $ref into $defs,
// type, enum, minimum, items, minItems, maxItems, required, properties and additionalProperties.
#pragma once

#include "base/error.h"

#include <jansson.h>

// The error gives the place, such as "cases[2].size", and the cause. If `ignored` is an array,
// unknown keys are no error: they are removed from `value`, and their places added to the array.
bool schema_check(const json_t *schema, json_t *value, json_t *ignored, struct error *error);
