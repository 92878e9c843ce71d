#include "workloads/files/graph/values.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "base/json_syntax.h"

bool wrong_type(const char *expected, struct token found, struct error *error) {
  static const char *const kinds[] = {
      [TOKEN_OBJECT] = "an object", [TOKEN_LIST] = "a list", [TOKEN_CLOSE] = "nothing",
      [TOKEN_STRING] = "a string",  [TOKEN_TRUE] = "true",   [TOKEN_FALSE] = "false",
      [TOKEN_NULL] = "null"};
  if (found.kind != TOKEN_NUMBER)
    return FAIL(error, "expected %s, found %s", expected, kinds[found.kind]);
  return FAIL(error, "expected %s, found the number %.*s", expected,
              (int)size_min(found.length, 80), found.text);
}

bool unknown_key(const char *const *names, struct token key, struct error *error) {
  char text[81] = "";
  memcpy(text, key.text, size_min(key.length, sizeof text - 1));
  return json_check_key(text, names, error);
}

// Some tools write 7 as 7.0. From 2^53 on, such a number may have lost digits.
bool read_whole(struct token token, long long *value) {
  if (token.kind != TOKEN_NUMBER)
    return false;
  bool is_negative = token.text[0] == '-';
  uint64_t count = token_count(
      (struct token){TOKEN_NUMBER, token.length - is_negative, token.text + is_negative});
  *value = is_negative ? -(long long)count : (long long)count;
  if (LIKELY(count != NOT_A_COUNT))
    return true;
  char *text = memory_insist(strndup(token.text, token.length)), *end = NULL;
  errno = 0;
  *value = strtoll(text, &end, 10);
  bool is_whole = errno == 0;
  if (*end) {
    double real = strtod(text, NULL);
    is_whole = real == floor(real) && fabs(real) < 0x1p53;
    *value = is_whole ? (long long)real : 0;
  }
  free(text);
  return is_whole;
}
