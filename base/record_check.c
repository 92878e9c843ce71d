#include "base/record_check.h"

#include "base/json_input.h"

#include <stdlib.h>
#include <string.h>

struct checker {
  const json_t *definitions;
  struct texts *ignored;
  struct error *error;
};

// A step on the way from the top of the file, which is NULL, to a value.
struct place {
  const struct place *parent;
  json_t *holder;
  const char *key; // NULL in a list
  size_t index;
};

static const char *place_text(const struct place *place) {
  if (!place->parent)
    return pool_text(place->key);
  return place->key ? pool_format("%s.%.60s", place_text(place->parent), place->key)
                    : pool_format("%s[%zu]", place_text(place->parent), place->index);
}

// Puts the place in front of the error's message, and returns false.
static bool fail_at(const struct checker *checker, const struct place *place) {
  return FAIL_IN(checker->error, "%s", place ? place_text(place) : "at the top");
}

// A missing limit is NAN, which no value is above or below.
static double limit(const json_t *schema, const char *keyword) {
  const json_t *number = json_object_get(schema, keyword);
  return number ? json_number_value(number) : NAN;
}

static const char *type_in_words(const char *type, const json_t *value, bool *matches) {
  const struct {
    const char *type, *words;
    bool matches;
  } types[] = {{"object", "an object", json_is_object(value)},
               {"array", "a list", json_is_array(value)},
               {"string", "a string", json_is_string(value)},
               {"integer", "a whole number", json_is_integer(value)},
               {"number", "a number", json_is_number(value)},
               {"boolean", "true or false", json_is_boolean(value)},
               {"null", "null", json_is_null(value)}};
  size_t i = 0;
  while (i + 1 < COUNT_OF(types) && strcmp(types[i].type, type) != 0)
    i++;
  *matches = types[i].matches;
  return types[i].words;
}

static bool check_type(const json_t *types, const json_t *value, struct error *error) {
  const char *expected = NULL;
  for (size_t i = size_max(json_array_size(types), 1); i-- > 0;) {
    const json_t *type = json_is_array(types) ? json_array_get(types, i) : types;
    bool matches = false;
    expected = type_in_words(json_string_value(type), value, &matches);
    if (matches)
      return true;
  }
  return FAIL(error, "expected %s, found %s", expected, json_kind(value));
}

static bool check_choice(const json_t *choices, const json_t *value, struct error *error) {
  for (size_t i = 0; i < json_array_size(choices); i++)
    if (json_equal(json_array_get(choices, i), value))
      return true;
  char *expected = json_dumps(choices, 0), *found = json_dumps(value, JSON_ENCODE_ANY);
  error_set(error, "expected one of %s, found %.60s", expected, found);
  free(expected);
  free(found);
  return false;
}

// The checks that do not look inside the value's members.
static bool check_itself(const json_t *schema, const json_t *value, struct error *error) {
  const json_t *types = json_object_get(schema, "type"), *choices = json_object_get(schema, "enum");
  if ((types && !check_type(types, value, error)) ||
      (choices && !check_choice(choices, value, error)))
    return false;
  if (json_is_number(value) && json_number_value(value) < limit(schema, "minimum"))
    return FAIL(error, "expected %g or more, found %g", limit(schema, "minimum"),
                json_number_value(value));
  double items = (double)json_array_size(value);
  if (json_is_array(value) && items < limit(schema, "minItems"))
    return FAIL(error, "expected at least %g items, found %g", limit(schema, "minItems"), items);
  if (items > limit(schema, "maxItems"))
    return FAIL(error, "expected at most %g items, found %g", limit(schema, "maxItems"), items);
  return true;
}

static bool refuse_unknown_key(json_t *properties, const json_t *object, struct error *error) {
  const char **known = memory_zeroed(json_object_size(properties) + 1, sizeof *known), *key;
  size_t count = 0;
  json_t *property;
  json_object_foreach(properties, key, property) {
    known[count++] = key;
  }
  bool ok = json_check_keys(object, known, error);
  free(known);
  return ok;
}

// To JSON Schema 7.0 is an integer, but jansson would read it as 0. Returns the value now in place.
static json_t *make_whole(const json_t *types, json_t *value, const struct place *place) {
  struct error unused;
  if (!place || !types || !json_is_real(value) || check_type(types, value, &unused))
    return value;
  double real = json_real_value(value);
  if (real != floor(real) || fabs(real) >= 0x1p63)
    return value;
  json_t *number = json_integer((json_int_t)real);
  if (place->key)
    json_object_set_new(place->holder, place->key, number);
  else
    json_array_set_new(place->holder, place->index, number);
  return number;
}

static bool check(const struct checker *checker, const json_t *schema, json_t *value,
                  const struct place *place);

static bool check_members(const struct checker *checker, const json_t *schema, json_t *object,
                          const struct place *place) {
  json_t *properties = json_object_get(schema, "properties"), *member;
  const json_t *others = json_object_get(schema, "additionalProperties");
  const char *key;
  void *next;
  json_object_foreach_safe(object, next, key, member) {
    const json_t *rule = json_object_get(properties, key);
    struct place inner = {place, object, key};
    if (rule || !json_is_false(others)) {
      if (!check(checker, rule ? rule : others, member, &inner))
        return false;
    } else if (checker->ignored) {
      LIST_ADD(checker->ignored, place_text(&inner));
      json_object_del(object, key);
    } else if (!refuse_unknown_key(properties, object, checker->error)) {
      return fail_at(checker, place);
    }
  }
  const json_t *required = json_object_get(schema, "required");
  for (size_t i = 0; i < json_array_size(required); i++) {
    key = json_string_value(json_array_get(required, i));
    if (!json_object_get(object, key)) {
      error_set(checker->error, "the key '%s' is missing", key);
      return fail_at(checker, place);
    }
  }
  return true;
}

static bool check(const struct checker *checker, const json_t *schema, json_t *value,
                  const struct place *place) {
  if (!schema)
    return true;
  const char *reference = json_string_value(json_object_get(schema, "$ref"));
  if (reference)
    return check(checker, json_object_get(checker->definitions, strrchr(reference, '/') + 1), value,
                 place);
  value = make_whole(json_object_get(schema, "type"), value, place);
  if (!check_itself(schema, value, checker->error))
    return fail_at(checker, place);
  const json_t *items = json_object_get(schema, "items");
  for (size_t i = 0; i < json_array_size(value); i++)
    if (!check(checker, items, json_array_get(value, i), &(struct place){place, value, NULL, i}))
      return false;
  return !json_is_object(value) || check_members(checker, schema, value, place);
}

bool json_schema_check(const char *schema_text, json_t *value, struct texts *ignored,
                       struct error *error) {
  json_t *schema = json_loads(schema_text, 0, NULL);
  if (!schema)
    return FAIL(error, "the schema built into this gclab is not JSON");
  struct checker checker = {json_object_get(schema, "$defs"), ignored, error};
  bool is_valid = check(&checker, schema, value, NULL);
  json_decref(schema);
  return is_valid;
}
