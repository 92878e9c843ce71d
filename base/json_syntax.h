// What the readers of JSON text share, whichever parser they use.
#pragma once

#include "base/basics.h"
#include "base/error.h"

#define UTF8_MARK "\xef\xbb\xbf"

#define JSON_NOT_UTF8                                                                              \
  "the text is not UTF-8, and no byte-order mark says what it is; save the file as UTF-8"
#define JSON_CUT_OFF "the file ends too early; is it cut off?"
#define JSON_NULL_CHARACTER "text cannot hold the character U+0000"

// The encoding that the byte-order mark names, or NULL for UTF-8. iconv reads the order itself.
const char *json_wide_encoding(const char *bytes, size_t count);

// The cause and cure if the token that ends at `end` is a common slip, and otherwise NULL.
const char *json_common_slip(const char *text, size_t end);

// Fails unless the key is among the NULL-terminated `known_keys`, spelled exactly so. The error
// offers the nearest key.
bool json_check_key(const char *key, const char *const *known_keys, struct error *error);
