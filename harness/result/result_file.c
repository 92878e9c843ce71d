#include "harness/result/result.h"

#include "base/embedded.h"
#include "base/json_input.h"
#include "base/streams.h"
#include "base/terminal.h"
#include "base/json_schema.h"

#include <string.h>
#include <sys/stat.h>

static bool check_format(const json_t *result, struct error *error) {
  if (strcmp(text_at(result, "format"), "gclab-result") != 0)
    return FAIL(error, "not a result: its \"format\" is not \"gclab-result\"; 'gclab run' writes "
                       "results");
  if (number_at(result, "version") > RESULT_VERSION)
    return FAIL(error,
                "version: the file has the newer format version %g, and this gclab reads version "
                "%d; upgrade gclab",
                number_at(result, "version"), RESULT_VERSION);
  return true;
}

// A later release may add keys without changing the format. From any other, a strange key is a
// slip.
static bool check_shape(json_t *result, const char *path, struct error *error) {
  const char *writer = text_at(result, "context.build.version");
  json_t *ignored = strverscmp(writer, build_version) > 0 ? json_array() : NULL;
  json_t *schema = json_loads(embedded_text("docs/schemas/result.schema.json"), 0, NULL);
  bool ok = schema ? schema_check(schema, result, ignored, error)
                   : FAIL(error, "the schema built into this gclab is not JSON");
  if (ok && json_array_size(ignored) > 0)
    print_warning("%s: %s: unknown key, from the newer gclab %s; ignored (%zu in all)", path,
                  json_string_value(json_array_get(ignored, 0)), writer, json_array_size(ignored));
  json_decref(schema);
  json_decref(ignored);
  return ok;
}

// What the schema cannot say.
static bool check_cases(const json_t *result, struct error *error) {
  const json_t *cases = value_at(result, "cases");
  double parts = (double)json_array_size(value_at(result, "context.parts"));
  for (size_t i = 0; i < json_array_size(cases); i++) {
    const json_t *entry = json_array_get(cases, i);
    if (number_at(entry, "part") >= parts)
      return FAIL(error, "cases[%zu].part: context.parts has no entry %g", i,
                  number_at(entry, "part"));
    if (!case_is_ok(entry) && !value_at(entry, "reason"))
      return FAIL(error, "cases[%zu]: a case that is not ok needs a 'reason'", i);
  }
  return true;
}

json_t *result_read(const char *path, struct error *error) {
  json_t *result = json_read_file(path, error);
  if (!result)
    return NULL;
  path = input_name(path);
  if (check_format(result, error) && check_shape(result, path, error) && check_cases(result, error))
    return result;
  error_prefix(error, "%s", path);
  json_decref(result);
  return NULL;
}

bool file_holds_result(const char *path) {
  struct stat status;
  if (path_is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return false;
  json_t *file = json_read_file(path, &(struct error){""});
  bool is_result = strcmp(text_at(file, "format"), "gclab-result") == 0;
  json_decref(file);
  return is_result;
}
