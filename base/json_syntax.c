#include "base/json_syntax.h"

#include <ctype.h>
#include <string.h>

#include "base/parse.h"

const char *json_wide_encoding(const char *bytes, size_t count) {
  if (count >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
    return "UTF-32";
  if (count >= 2 && (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2)))
    return "UTF-16";
  return NULL;
}

// Whether the token that ends at `end` closes a list or object straight after a comma.
static bool follows_trailing_comma(const char *text, size_t end) {
  if (end == 0 || (text[end - 1] != ']' && text[end - 1] != '}'))
    return false;
  for (end--; end > 0 && isspace((unsigned char)text[end - 1]);)
    end--;
  return end > 0 && text[end - 1] == ',';
}

const char *json_common_slip(const char *text, size_t end) {
  if (follows_trailing_comma(text, end))
    return "a trailing comma; remove the comma before this bracket";
  if (end > 0 && (text[end - 1] == '/' || text[end - 1] == '#'))
    return "JSON has no comments; remove this one";
  if (end > 0 && text[end - 1] == '\'')
    return "JSON needs double quotes";
  return NULL;
}

bool json_check_key(const char *key, const char *const *known_keys, struct error *error) {
  size_t index = 0;
  return parse_name(key, known_keys, "key", &index, error) &&
         (strcmp(key, known_keys[index]) == 0 ||
          FAIL(error, "unknown key '%s'; did you mean '%s'?", key, known_keys[index]));
}
