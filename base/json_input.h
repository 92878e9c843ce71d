// The one way in for suite and result files. It takes JSON as editors save it: UTF-8, or
// UTF-16 or UTF-32 with a byte-order mark, with any line ending.
#pragma once

#include <jansson.h>

#include "base/basics.h"
#include "base/error.h"

#define MAX_JSON_BYTES GIB

// Returns an object or an array. A repeated key is an error, as is nesting deeper than
// JSON_PARSER_MAX_DEPTH. The error gives the file, line, column and cause.
json_t *json_read_file(const char *path, struct error *error);

// The same for a file's content. The error leaves out the file.
json_t *json_read_bytes(const char *bytes, size_t count, struct error *error);

// Fails unless `object` is an object whose keys are all among the NULL-terminated `known_keys`,
// spelled exactly so. The error offers the nearest key; the caller adds the file and the place.
bool json_check_keys(const json_t *object, const char *const *known_keys, struct error *error);

// For messages: "an object", "a list", "a string", "a whole number", ...; "nothing" for NULL.
const char *json_kind(const json_t *value);

// A JSON string from any bytes: what is not UTF-8 becomes U+FFFD. NULL gives JSON's null.
json_t *json_text(const char *bytes);
