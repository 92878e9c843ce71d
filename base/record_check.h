// Validates JSON with the small part of JSON Schema that result.schema.json uses: $ref into $defs,
// type, enum, minimum, items, minItems, maxItems, required, properties and additionalProperties.
#pragma once

#include "base/error.h"
#include "base/values.h"

struct json_t;

// The error gives the place, such as "cases[2].size", and the cause. Unless `ignored` is NULL,
// unknown keys are no error: they are removed from `value`, and their places added to that list.
bool json_schema_check(const char *schema_text, struct json_t *value, struct texts *ignored,
                       struct error *error);
