// gclab's own graph file:
//   {"objects": [{"id": "a", "fields": ["s", 7, null], "hot": true}, {"id": "s", "bytes": 23}],
//    "roots": ["a"]}
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/json_input.h"
#include "workloads/files/formats.h"

enum { GRAPH_VERSION = 1 };
#define IMMEDIATE_LIMIT ((json_int_t)1 << 62)

bool json_graph_recognise(struct input *input) {
  // White space, and the bytes of byte-order marks and wide characters, the final NUL among them.
  static const char skipped[] = " \t\r\n\xef\xbb\xbf\xfe\xff";
  input_fill(input, 32 * KIB);
  const uint8_t *at = input->next;
  while (at < input->end && memchr(skipped, *at, sizeof skipped))
    at++;
  // A list or a comment is a mistake that the JSON parser explains best.
  return at < input->end && strchr("{[/#", *at);
}

static bool wrong_type(const char *expected, const json_t *found, struct error *error) {
  return FAIL(error, "expected %s, found %s", expected, json_kind(found));
}

// Some tools write 7 as 7.0. From 2^53 on, such a number may have lost digits.
static bool is_whole(const json_t *value) {
  double real = json_real_value(value);
  return json_is_integer(value) ||
         (json_is_real(value) && real == floor(real) && fabs(real) < 0x1p53);
}

// 0 unless is_whole(value).
static json_int_t whole_value(const json_t *value) {
  return json_is_real(value) && is_whole(value) ? (json_int_t)json_real_value(value)
                                                : json_integer_value(value);
}

static bool check_format(const json_t *file, struct error *error) {
  const json_t *format = json_object_get(file, "format");
  const json_t *version = json_object_get(file, "version");
  if (json_object_get(file, "snapshot"))
    return FAIL(error, "a V8 heap snapshot must be UTF-8 and start with one of V8's keys; use the "
                       "file as V8 wrote it");
  if (format && !json_is_string(format))
    return FAIL(error, "format: expected \"gclab-graph\", found %s", json_kind(format));
  if (format && strcmp(json_string_value(format), "gclab-graph") != 0)
    return FAIL(error, "format: expected \"gclab-graph\", found \"%.80s\"",
                json_string_value(format));
  if (version && whole_value(version) < 1)
    return FAIL(error, "version: expected a whole number from 1 up");
  if (whole_value(version) > GRAPH_VERSION)
    return FAIL(error, "version: %lld is newer than this gclab reads (%d); upgrade gclab",
                whole_value(version), GRAPH_VERSION);
  return true;
}

static bool check_file(const json_t *file, struct error *error) {
  static const char *const keys[] = {"format", "version", "objects", "roots", NULL};
  if (!check_format(file, error))
    return false;
  if (!json_check_keys(file, keys, error))
    return FAIL_IN(error, "top level");
  static const char *const lists[] = {"objects", "roots"};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    if (!json_is_array(json_object_get(file, lists[i])))
      return FAIL(error, "%s: expected a list, found %s", lists[i],
                  json_kind(json_object_get(file, lists[i])));
  return true;
}

// Adds the object with null fields. `numbers` maps the ids so far to their objects' numbers.
static bool add_object(struct graph *graph, const json_t *object, json_t *numbers,
                       struct error *error) {
  static const char *const keys[] = {"id", "fields", "bytes", "hot", NULL};
  if (!json_check_keys(object, keys, error))
    return false;
  const json_t *id = json_object_get(object, "id"), *fields = json_object_get(object, "fields");
  const json_t *bytes = json_object_get(object, "bytes"), *hot = json_object_get(object, "hot");
  if (!json_is_string(id))
    return wrong_type("a string for \"id\"", id, error);
  if (fields && !json_is_array(fields))
    return wrong_type("a list for \"fields\"", fields, error);
  if (bytes && !is_whole(bytes))
    return wrong_type("a whole number for \"bytes\"", bytes, error);
  if (hot && !json_is_boolean(hot))
    return wrong_type("true or false for \"hot\"", hot, error);
  if (fields && bytes)
    return FAIL(error, "an object has \"fields\" or \"bytes\", not both");
  if ((size_t)whole_value(bytes) > MAX_OBJECT_LENGTH)
    return FAIL(error, "\"bytes\" is %lld, outside the limits of 0 to %zu", whole_value(bytes),
                MAX_OBJECT_LENGTH);
  const json_t *earlier = json_object_get(numbers, json_string_value(id));
  if (earlier)
    return FAIL(error, "a repeated id: '%.80s' is also the id of objects[%lld]",
                json_string_value(id), json_integer_value(earlier));

  size_t number = bytes ? graph_add_raw(graph, (size_t)whole_value(bytes), graph->object_count)
                        : graph_add(graph, json_array_size(fields));
  if (json_is_true(hot))
    graph->objects[number].flags |= OBJECT_HOT;
  graph->ids[number] = text_format("%s", json_string_value(id));
  json_object_set_new(numbers, graph->ids[number], json_integer((json_int_t)number));
  return true;
}

static bool find_object(const json_t *numbers, const json_t *id, size_t *object,
                        struct error *error) {
  if (!json_is_string(id))
    return wrong_type("an object's id (a string)", id, error);
  const json_t *number = json_object_get(numbers, json_string_value(id));
  *object = (size_t)json_integer_value(number);
  return number ||
         FAIL(error, "a dangling reference: no object has the id '%.80s'", json_string_value(id));
}

static bool read_field(const json_t *numbers, const json_t *value, word *field,
                       struct error *error) {
  if (json_is_string(value)) {
    size_t target = 0;
    bool found = find_object(numbers, value, &target, error);
    *field = link_to(target);
    return found;
  }
  if (is_whole(value)) {
    json_int_t number = whole_value(value);
    *field = as_immediate(number);
    return (number >= -IMMEDIATE_LIMIT && number < IMMEDIATE_LIMIT) ||
           FAIL(error, "%lld does not fit in the 63 bits of an immediate (%lld to %lld)", number,
                -IMMEDIATE_LIMIT, IMMEDIATE_LIMIT - 1);
  }
  return json_is_null(value) || wrong_type("an id, a whole number or null", value, error);
}

static bool fill_graph(struct graph *graph, const json_t *file, json_t *numbers,
                       struct error *error) {
  const json_t *objects = json_object_get(file, "objects"), *roots = json_object_get(file, "roots");
  graph->ids = memory_zeroed(json_array_size(objects), sizeof *graph->ids);
  for (size_t i = 0; i < json_array_size(objects); i++)
    if (!add_object(graph, json_array_get(objects, i), numbers, error))
      return FAIL_IN(error, "objects[%zu]", i);
  for (size_t i = 0; i < graph->object_count; i++) {
    const json_t *fields = json_object_get(json_array_get(objects, i), "fields");
    for (size_t j = 0; j < json_array_size(fields); j++)
      if (!read_field(numbers, json_array_get(fields, j), &graph_fields(graph, i)[j], error))
        return FAIL_IN(error, "objects[%zu].fields[%zu] (in '%.80s')", i, j, graph->ids[i]);
  }
  for (size_t i = 0; i < json_array_size(roots); i++) {
    size_t root = 0;
    if (!find_object(numbers, json_array_get(roots, i), &root, error))
      return FAIL_IN(error, "roots[%zu]", i);
    graph_add_root(graph, root);
  }
  return true;
}

static json_t *parse(struct input *input, struct error *error) {
  char *bytes = NULL;
  size_t count = 0, capacity = 0;
  while (count <= MAX_JSON_BYTES && input_fill(input, 1)) {
    size_t added = input_available(input);
    bytes = memory_grow(bytes, &capacity, count + added, 1);
    memcpy(bytes + count, input->next, added);
    input->next += added;
    count += added;
  }
  json_t *file = json_read_bytes(bytes, count, error);
  free(bytes);
  return file;
}

bool json_graph_read(struct input *input, struct dump *dump, struct error *error) {
  json_t *file = parse(input, error), *numbers = json_object();
  bool ok = file && check_file(file, error) && fill_graph(&dump->graph, file, numbers, error);
  json_decref(numbers);
  json_decref(file);
  return ok;
}
