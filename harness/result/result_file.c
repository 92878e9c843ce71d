#include "harness/result/result_file.h"

#include "base/json_input.h"
#include "base/record_check.h"
#include "harness/result/cases.h"
#include "harness/result/fields.h"
#include "harness/result/journal.h"

#include <sys/stat.h>

static bool has_result_format(const json_t *file) {
  return texts_are_equal(json_string_value(json_object_get(file, "format")), RESULT_FORMAT);
}

static bool check_format(const json_t *file, struct error *error) {
  if (!has_result_format(file))
    return FAIL(error, "not a result: its \"format\" is not \"" RESULT_FORMAT "\"; 'gclab run' "
                       "writes results");
  double version = json_number_value(json_object_get(file, "version"));
  return version <= RESULT_VERSION ||
         FAIL(error,
              "version: the file has the newer format version %g, and this gclab reads version "
              "%d; upgrade gclab",
              version, RESULT_VERSION);
}

// A later release may add keys without changing the format. In a file from any other release, an
// unknown key is a mistake.
static bool check_fields(const json_t *file, const char *path, struct error *error) {
  const json_t *build = json_object_get(json_object_get(file, "context"), "build");
  const char *writer = text_or_empty(json_string_value(json_object_get(build, "version")));
  struct texts ignored = {0};
  bool is_newer = strverscmp(writer, build_version) > 0;
  if (!record_check(&result_file_shape, file, is_newer ? &ignored : NULL, error))
    return false;
  if (ignored.count > 0)
    print_warning("%s: %s: unknown key, from the newer gclab %s; ignored (%zu in all)", path,
                  ignored.items[0], writer, ignored.count);
  return true;
}

// Also checks what the shapes cannot say.
static bool read_fields(const json_t *json, struct result *result, struct error *error) {
  struct result_file file = {0};
  record_from_json(&result_file_shape, json, &file);
  result->context = file.context;
  for (size_t i = 0; i < file.cases.count; i++) {
    const struct result_case *entry = &file.cases.items[i];
    if (value_of(entry->part) >= (double)result->context.parts.count)
      return FAIL(error, "cases[%zu].part: context.parts has no entry %g", i, entry->part.value);
    if (!case_is_ok(entry) && !entry->reason)
      return FAIL(error, "cases[%zu]: a case that is not ok needs a 'reason'", i);
    LIST_ADD(&result->cases, entry);
  }
  return true;
}

bool result_read_as_stored(const char *path, struct result *result, struct error *error) {
  *result = (struct result){0};
  json_t *file = json_read_file(path, error);
  if (!file)
    return false;
  bool is_valid = check_format(file, error) && check_fields(file, input_name(path), error) &&
                  read_fields(file, result, error);
  json_decref(file);
  if (is_valid && !result->context.complete.value && !path_is_stream(path))
    journal_read(path, result);
  return is_valid || FAIL_IN(error, "%s", input_name(path));
}

bool result_read(const char *path, struct result *result, struct error *error) {
  if (!result_read_as_stored(path, result, error))
    return false;
  result_upgrade(result);
  return true;
}

bool file_holds_result(const char *path) {
  struct stat status;
  if (path_is_standard_stream(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return false;
  json_t *file = json_read_file(path, &(struct error){""});
  bool is_result = has_result_format(file);
  json_decref(file);
  return is_result;
}

struct result_case *case_from_line(const char *line) {
  json_t *json = json_loads(line, 0, NULL);
  bool is_case = json && record_check(&case_shape, json, NULL, &(struct error){""});
  struct result_case *entry = is_case ? pool_take(1, sizeof *entry) : NULL;
  if (entry)
    record_from_json(&case_shape, json, entry);
  json_decref(json);
  return entry;
}

void case_print_line(const struct result_case *entry, FILE *stream) {
  record_print(&case_shape, entry, JSON_STYLE_EXACT, stream);
  fputc('\n', stream);
}

bool result_write(const struct result *result, const char *path, struct error *error) {
  char *text = NULL;
  size_t bytes = 0;
  FILE *stream =
      memory_insist(open_memstream(&text, &bytes)); // not in the pool: a run writes often
  fprintf(stream,
          "{\"format\":\"" RESULT_FORMAT "\",\"version\":%d,\n\"context\":", RESULT_VERSION);
  record_print(&context_shape, &result->context, JSON_STYLE_FILE, stream);
  fputs(",\n\"cases\":[", stream);
  for (size_t i = 0; i < result->cases.count; i++) {
    fputs(i ? ",\n" : "\n", stream);
    record_print(&case_shape, result->cases.items[i], JSON_STYLE_FILE, stream);
  }
  fputs("\n]}\n", stream);
  bool is_whole = !ferror(stream);
  bool is_written = fclose(stream) == 0 && is_whole
                        ? file_write(path, text, bytes, error)
                        : FAIL(error, "cannot turn the result into JSON for %s", path);
  free(text);
  return is_written;
}
