#include "base/json_input.h"

#include <errno.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/json_syntax.h"
#include "base/parse.h"
#include "base/streams.h"

static void *take_memory(size_t bytes) {
  return memory_resize(NULL, bytes, 1);
}

// Returns text to free, and replaces *count with its length.
static char *convert_to_utf8(const char *bytes, size_t *count, const char *encoding,
                             struct error *error) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (converter == (iconv_t)-1)
    return FAIL_WITH(NULL, error, "this system cannot convert %s; save the file as UTF-8",
                     encoding);
  size_t unread = *count, room = *count / 2 * 3 + 1;
  char *text = memory_resize(NULL, room, 1), *from = (char *)bytes, *to = text;
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  if (unread) {
    error_set(error, "offset %zu: not valid %s; save the file as UTF-8", *count - unread, encoding);
    free(text);
    return NULL;
  }
  *count = (size_t)(to - text);
  return text;
}

// What Jansson's complaint means for the user, or NULL if it speaks for itself.
static const char *plain_cause(const json_error_t *problem, const char *text, size_t count) {
  size_t end = size_min((size_t)problem->position, count);
  if (json_error_code(problem) == json_error_invalid_utf8 || memchr(text, '\0', size_min(count, 4)))
    return JSON_NOT_UTF8;
  switch (json_error_code(problem)) {
  case json_error_duplicate_key:
    return "a repeated key; keep one of them";
  case json_error_premature_end_of_input:
    return JSON_CUT_OFF;
  case json_error_stack_overflow:
    return "lists and objects are nested past the limit of 2048 levels";
  case json_error_numeric_overflow:
    return "a number does not fit in 64 bits";
  case json_error_null_character:
    return JSON_NULL_CHARACTER;
  case json_error_invalid_syntax:
    return json_common_slip(text, end);
  default:
    return NULL;
  }
}

static json_t *parse_utf8(const char *text, size_t count, struct error *error) {
  if (count >= strlen(UTF8_MARK) && !memcmp(text, UTF8_MARK, strlen(UTF8_MARK))) {
    text += strlen(UTF8_MARK);
    count -= strlen(UTF8_MARK);
  }
  if (count == 0)
    return FAIL_WITH(NULL, error, "the file is empty");
  json_set_alloc_funcs(take_memory, free); // or else it blames the file when memory runs out
  json_error_t problem;
  json_t *value = json_loadb(text, count, JSON_REJECT_DUPLICATES, &problem);
  if (value)
    return value;
  const char *cause = plain_cause(&problem, text, count);
  if (cause)
    error_set(error, "%s (%s)", cause, problem.text);
  else
    error_set(error, "not valid JSON: %s", problem.text);
  error_prefix(error, "line %d, column %d", problem.line, problem.column);
  return NULL;
}

static bool check_size(size_t bytes, struct error *error) {
  return bytes <= MAX_JSON_BYTES ||
         FAIL(error, "larger than the limit of %s for a JSON file", size_as_text(MAX_JSON_BYTES));
}

json_t *json_read_bytes(const char *bytes, size_t count, struct error *error) {
  if (!check_size(count, error))
    return NULL;
  const char *encoding = json_wide_encoding(bytes, count);
  if (!encoding)
    return parse_utf8(bytes, count, error);
  char *text = convert_to_utf8(bytes, &count, encoding, error);
  json_t *value = text ? parse_utf8(text, count, error) : NULL;
  free(text);
  return value;
}

// A pipe has no size to check beforehand, so reading also stops once it is past the limit.
static json_t *read_descriptor(int file, struct error *error) {
  struct stat status;
  if (fstat(file, &status) == 0 && !check_size((size_t)status.st_size, error))
    return NULL;
  char *bytes = NULL;
  size_t count = 0;
  json_t *value = NULL;
  if (read_to_the_end(file, MAX_JSON_BYTES, &bytes, &count))
    value = json_read_bytes(bytes, count, error);
  else
    error_set(error, "cannot read it: %s", strerror(errno));
  free(bytes);
  return value;
}

json_t *json_read_file(const char *path, struct error *error) {
  json_t *value = NULL;
  int file = path_open_to_read(path, error);
  if (file >= 0) {
    value = read_descriptor(file, error);
    close(file);
  }
  if (!value)
    error_prefix(error, "%s", input_name(path));
  return value;
}

bool json_check_keys(const json_t *object, const char *const *known_keys, struct error *error) {
  if (!json_is_object(object))
    return FAIL(error, "expected an object, found %s", json_kind(object));
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach((json_t *)object, key, value) {
    if (!json_check_key(key, known_keys, error))
      return false;
  }
  return true;
}

const char *json_kind(const json_t *value) {
  static const char *const kinds[] = {
      [JSON_OBJECT] = "an object",
      [JSON_ARRAY] = "a list",
      [JSON_STRING] = "a string",
      [JSON_INTEGER] = "a whole number",
      [JSON_REAL] = "a number with a point or an exponent",
      [JSON_TRUE] = "true",
      [JSON_FALSE] = "false",
      [JSON_NULL] = "null",
  };
  return value ? kinds[json_typeof(value)] : "nothing";
}

json_t *json_text(const char *bytes) {
  if (!bytes)
    return json_null();
  return json_string(bytes) ?: json_string(pool_utf8(bytes));
}
