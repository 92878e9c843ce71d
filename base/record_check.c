#include "base/record_check.h"

#include "base/json_input.h"

struct checker {
  struct texts *ignored;
  struct error *error;
};

// A step on the way from the top of the file, which is NULL, to a value.
struct place {
  const struct place *parent;
  const char *key; // NULL in a list
  size_t index;
};

static const char *place_text(const struct place *place) {
  if (!place || !place->parent)
    return place ? place->key : "at the top";
  return place->key ? pool_format("%s.%.60s", place_text(place->parent), place->key)
                    : pool_format("%s[%zu]", place_text(place->parent), place->index);
}

static bool is_whole(const json_t *json) {
  double value = json_number_value(json);
  return json_is_integer(json) ||
         (json_is_real(json) && value == floor(value) && fabs(value) < 0x1p63);
}

struct type_check {
  const char *type, *in_words;
  bool matches;
};

static struct type_check check_type(const struct shape *shape, const json_t *json) {
  switch (shape->kind) {
  case SHAPE_TEXT:
  case SHAPE_CHOICE:
    return (struct type_check){"string", "a string", json_is_string(json)};
  case SHAPE_SIZE:
  case SHAPE_DOUBLE:
  case SHAPE_NUMBER:
  case SHAPE_INTEGER:
    return shape->is_whole ? (struct type_check){"integer", "a whole number", is_whole(json)}
                           : (struct type_check){"number", "a number", json_is_number(json)};
  case SHAPE_BOOLEAN:
    return (struct type_check){"boolean", "true or false", json_is_boolean(json)};
  case SHAPE_LIST:
  case SHAPE_TUPLE:
    return (struct type_check){"array", "a list", json_is_array(json)};
  default:
    return (struct type_check){"object", "an object", json_is_object(json)};
  }
}

const char *shape_json_type(const struct shape *shape) {
  return check_type(shape, NULL).type;
}

const struct shape *shape_of_others(const struct shape *shape) {
  const struct field *others = shape->fields ? shape_field(shape, NULL) : NULL;
  return others ? others->shape->item : shape->item;
}

static bool check_name(const char *const *names, const char *found, struct error *error) {
  for (const char *const *name = names; *name; name++)
    if (**name && texts_are_equal(*name, found))
      return true;
  struct texts expected = {0};
  for (; *names; names++)
    if (**names)
      LIST_ADD(&expected, *names);
  return FAIL(error, "expected one of %s, found \"%.60s\"",
              record_to_text(&texts_shape, &expected, JSON_STYLE_SPACED), found);
}

static bool check_keys(const struct shape *shape, const json_t *object, struct error *error) {
  struct texts known = {0};
  for (const struct field *field = shape->fields; field->shape; field++)
    LIST_ADD(&known, field->key);
  LIST_ADD(&known, NULL);
  return json_check_keys(object, known.items, error);
}

// The checks that do not look inside the value's members.
static bool check_itself(const struct shape *shape, const json_t *json, struct error *error) {
  struct type_check type = check_type(shape, json);
  if (!type.matches)
    return FAIL(error, "expected %s, found %s", type.in_words, json_kind(json));
  double least = shape->range == FROM_ONE;
  if (shape->range != ANY_NUMBER && json_number_value(json) < least)
    return FAIL(error, "expected %g or more, found %g", least, json_number_value(json));
  size_t length = json_array_size(json);
  if (shape->length > 0 && length != shape->length)
    return FAIL(error, "expected at %s %zu items, found %zu",
                length < shape->length ? "least" : "most", shape->length, length);
  return !shape->names || check_name(shape->names, json_string_value(json), error);
}

static bool check(const struct checker *checker, const struct shape *shape, const json_t *json,
                  const struct place *place);

static bool check_members(const struct checker *checker, const struct shape *shape,
                          const json_t *object, const struct place *place) {
  const char *key;
  json_t *member;
  json_object_foreach((json_t *)object, key, member) {
    const struct field *field = shape->fields ? shape_field(shape, key) : NULL;
    const struct shape *rule = field ? field->shape : shape_of_others(shape);
    struct place inner = {place, key};
    bool is_unknown = !rule && shape->fields;
    if (rule && !check(checker, rule, member, &inner))
      return false;
    if (is_unknown && checker->ignored)
      LIST_ADD(checker->ignored, pool_text(place_text(&inner)));
    else if (is_unknown && !check_keys(shape, object, checker->error))
      return FAIL_IN(checker->error, "%s", place_text(place));
  }
  for (const char *const *needed = shape->required; needed && *needed; needed++)
    if (!json_object_get(object, *needed))
      return FAIL(checker->error, "%s: the key '%s' is missing", place_text(place), *needed);
  return true;
}

static bool check(const struct checker *checker, const struct shape *shape, const json_t *json,
                  const struct place *place) {
  if (json_is_null(json) && shape->may_be_null)
    return true;
  if (!check_itself(shape, json, checker->error))
    return FAIL_IN(checker->error, "%s", place_text(place));
  for (size_t i = 0; i < json_array_size(json); i++)
    if (!check(checker, shape->item ?: shape->fields[i].shape, json_array_get(json, i),
               &(struct place){place, NULL, i}))
      return false;
  return check_members(checker, shape, json, place);
}

bool record_check(const struct shape *shape, const json_t *json, struct texts *ignored,
                  struct error *error) {
  return check(&(struct checker){ignored, error}, shape, json, NULL);
}
