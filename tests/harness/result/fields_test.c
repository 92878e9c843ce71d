// The description of a result's fields, against the published schema and against saved results.
#include "tests/support/unit.h"

#include "base/embedded.h"
#include "harness/result/fields.h"
#include "harness/result/result_file.h"

#include <glob.h>
#include <jansson.h>
#include <sys/mman.h>
#include <unistd.h>

static json_t *definitions;

static bool is_or_holds(const json_t *json, const char *text) {
  for (size_t i = 0; i < json_array_size(json); i++)
    if (is_or_holds(json_array_get(json, i), text))
      return true;
  return texts_are_equal(json_string_value(json), text);
}

static bool allows(const json_t *rule, const char *type) {
  bool is_choice = json_object_get(rule, "enum");
  return is_choice ? strcmp(type, "string") == 0 : is_or_holds(json_object_get(rule, "type"), type);
}

static bool has_choices(const json_t *rule, const char *const *names) {
  size_t count = 0;
  for (; *names; names++) {
    if (**names && !is_or_holds(json_object_get(rule, "enum"), *names))
      return false;
    count += **names != '\0';
  }
  return count == json_array_size(json_object_get(rule, "enum"));
}

static bool types_agree(const struct shape *shape, const json_t *rule) {
  switch (shape->kind) {
  case SHAPE_TEXT:
    return allows(rule, "string") && !allows(rule, "null");
  case SHAPE_TEXT_OR_NULL:
  case SHAPE_NULLABLE_TEXT:
    return allows(rule, "string") && allows(rule, "null");
  case SHAPE_CHOICE:
    return has_choices(rule, shape->names);
  case SHAPE_SIZE:
  case SHAPE_INTEGER:
    return allows(rule, "integer");
  case SHAPE_DOUBLE:
  case SHAPE_NUMBER:
    return allows(rule, "number") || allows(rule, "integer");
  case SHAPE_BOOLEAN:
    return allows(rule, "boolean");
  case SHAPE_LIST:
  case SHAPE_TUPLE:
    return allows(rule, "array");
  default:
    return allows(rule, "object");
  }
}

static const char *difference(const struct shape *shape, const json_t *rule, const char *place);

// Both ways: the schema knows each field, and a field takes each key that the schema allows.
static const char *difference_in_fields(const struct shape *shape, const json_t *rule,
                                        const char *place) {
  json_t *properties = json_object_get(rule, "properties"), *property;
  const json_t *others =
      json_object_get(rule, shape->kind == SHAPE_TUPLE ? "items" : "additionalProperties");
  if (shape->kind != SHAPE_TUPLE && json_is_false(others) == (shape_field(shape, NULL) != NULL))
    return pool_format("%s: only one of the schema and fields.c leaves the keys open", place);
  const char *key, *found = NULL;
  json_object_foreach(properties, key, property) {
    if (!shape_field(shape, key))
      return pool_format("%s.%s is in the schema, but not in fields.c", place, key);
  }
  for (const struct field *field = shape->fields; field->shape && !found; field++)
    if (field->key)
      found = difference(field->shape, json_object_get(properties, field->key) ?: others,
                         pool_format("%s.%s", place, field->key));
  return found;
}

// NULL if the shape and the schema's rule describe the same JSON.
static const char *difference(const struct shape *shape, const json_t *rule, const char *place) {
  const char *reference = json_string_value(json_object_get(rule, "$ref"));
  if (reference && shape == &context_shape) // a context's parts are contexts again
    return strcmp(reference, "#/$defs/context") == 0 ? NULL : place;
  if (reference)
    rule = json_object_get(definitions, strrchr(reference, '/') + 1);
  if (!json_is_object(rule))
    return pool_format("%s is in fields.c, but not in the schema", place);
  if (!types_agree(shape, rule))
    return pool_format("%s has another type in the schema", place);
  if (shape->item)
    return difference(
        shape->item,
        json_object_get(rule, shape->kind == SHAPE_LIST ? "items" : "additionalProperties"), place);
  return shape->fields ? difference_in_fields(shape, rule, place) : NULL;
}

static json_t *load_schema(void) {
  json_t *schema = json_loads(embedded_text("docs/schemas/result.schema.json"), 0, NULL);
  definitions = json_object_get(schema, "$defs");
  return schema;
}

static const char *difference_from(const char *definition, const struct shape *shape) {
  return text_or_empty(difference(shape, json_object_get(definitions, definition), definition));
}

TEST(the_schema_and_the_fields_have_the_same_keys_and_types) {
  json_t *schema = load_schema();
  assert_string_equal(difference_from("case", &case_shape), "");
  assert_string_equal(difference_from("context", &context_shape), "");
  json_decref(schema);
}

TEST(a_key_that_only_one_of_them_has_is_noticed) {
  json_t *schema = load_schema();
  json_t *keys = json_object_get(json_object_get(definitions, "program"), "properties");
  json_object_set(keys, "mmu", json_object_get(keys, "collections"));
  assert_contains(difference_from("case", &case_shape), "program.mmu has another type");
  json_object_del(keys, "mmu");
  assert_contains(difference_from("case", &case_shape), "program.mmu is in fields.c, but not");
  json_object_set_new(keys, "novel", json_object());
  assert_contains(difference_from("case", &case_shape), "program.novel is in the schema, but not");
  json_decref(schema);
}

static void assert_survives_reading_and_writing(const char *path) {
  int copy = memfd_create("copy", 0);
  struct result result;
  struct error error;
  if (!result_read(path, &result, &error) ||
      !result_write(&result, pool_format("/dev/fd/%d", copy), &error))
    fail_msg("%s", error.message);
  lseek(copy, 0, SEEK_SET);
  json_t *before = json_load_file(path, 0, NULL), *after = json_loadfd(copy, 0, NULL);
  if (!json_equal(before, after))
    fail_msg("%s has changed", path);
  json_decref(before);
  json_decref(after);
  close(copy);
}

TEST(a_released_result_is_written_back_with_every_key_and_value) {
  glob_t found;
  assert_int_equal(glob("tests/fixtures/{result-v1,1.0.0/*}.json", GLOB_BRACE, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++)
    assert_survives_reading_and_writing(found.gl_pathv[i]);
  globfree(&found);
}

TEST(open_keys_are_kept_and_null_zero_and_absent_stay_apart) {
  const char *line =
      "{\"collector\":\"c\",\"workload\":\"w\",\"size\":1,\"heap_setting\":null,\"status\":\"ok\","
      "\"collector_options\":{\"a\":[1,{\"b\":true}],\"c\":null,\"d\":\"e\",\"f\":2.0},"
      "\"heap\":{\"live_objects\":0,\"live_bytes\":null,\"novel_bytes\":7},"
      "\"phases\":{\"collect\":{\"hardware\":{\"r1.2\":{\"median\":null,\"reason\":\"why\"}}}}}";
  const struct result_case *entry = case_from_line(line);
  assert_true(value_of(entry->heap.live_objects) == 0);
  assert_int_equal(entry->heap.live_bytes.presence, UNKNOWN);
  assert_int_equal(entry->heap.held_bytes.presence, ABSENT);
  assert_true(isnan(value_of(entry->heap.held_bytes)));
  assert_string_equal(record_to_text(&case_shape, entry, JSON_STYLE_FILE), line);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_schema_and_the_fields_have_the_same_keys_and_types),
      cmocka_unit_test(a_key_that_only_one_of_them_has_is_noticed),
      cmocka_unit_test(a_released_result_is_written_back_with_every_key_and_value),
      cmocka_unit_test(open_keys_are_kept_and_null_zero_and_absent_stay_apart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
