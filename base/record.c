#include "base/record.h"

#include "base/json_input.h"

const struct shape text_shape = {SHAPE_TEXT};
const struct shape text_or_null_shape = {SHAPE_TEXT, .may_be_null = true};
const struct shape size_shape = {SHAPE_SIZE, .range = FROM_ZERO, .is_whole = true};
const struct shape double_shape = {SHAPE_DOUBLE};
const struct shape number_shape = {SHAPE_NUMBER, .range = FROM_ZERO, .may_be_null = true};
const struct shape count_shape = {SHAPE_NUMBER, .range = FROM_ZERO, .is_whole = true,
                                  .may_be_null = true};
const struct shape integer_shape = {SHAPE_INTEGER, .is_whole = true};
const struct shape boolean_shape = {SHAPE_BOOLEAN};
const struct shape properties_shape = {SHAPE_PROPERTIES};
const struct shape texts_shape = LIST_SHAPE(const char *, text_shape);
const struct shape doubles_shape = LIST_SHAPE(double, double_shape);

// Every list is laid out like this one, whatever its items. An item of a named list is its name and
// then its value.
struct __attribute__((may_alias)) any_list {
  LIST_OF(char);
};
enum { NAME_BYTES = sizeof(const char *) };

static bool has_presence(const struct shape *shape) {
  switch (shape->kind) {
  case SHAPE_TEXT:
  case SHAPE_SIZE:
  case SHAPE_DOUBLE:
  case SHAPE_CHOICE:
  case SHAPE_TUPLE:
  case SHAPE_RECORD:
    return false;
  default:
    return true;
  }
}

// Writing

static json_t *number_to_json(struct number number) {
  if (!IS_PRESENT(number))
    return json_null();
  bool is_whole = number.value == floor(number.value) && fabs(number.value) < 0x1p63;
  return is_whole && !number.is_real ? json_integer((json_int_t)number.value)
                                     : json_real(number.value);
}

// Adds to an object, or to a list if there is no key. An absent member is left out.
static void add_member(json_t *container, const char *key, json_t *member) {
  if (member && json_is_object(container))
    json_object_set_new(container, key, member);
  else if (member)
    json_array_append_new(container, member);
}

static json_t *add_properties(json_t *container, const struct properties *properties) {
  FOR_EACH_POINTER (property, *properties)
    add_member(container, property->name, property_to_json(property));
  return container;
}

json_t *property_to_json(const struct property *property) {
  switch (property->type) {
  case PROPERTY_BOOLEAN:
    return json_boolean(property->number.value != 0);
  case PROPERTY_NUMBER:
    return number_to_json(property->number);
  case PROPERTY_TEXT:
    return json_text(property->text);
  case PROPERTY_GROUP:
    return add_properties(json_object(), &property->members);
  case PROPERTY_LIST:
    return add_properties(json_array(), &property->members);
  default:
    return json_null();
  }
}

static json_t *list_to_json(const struct shape *shape, const struct any_list *list) {
  bool is_named = shape->kind == SHAPE_NAMED_LIST;
  json_t *json = is_named ? json_object() : json_array();
  for (size_t i = 0; i < list->count; i++) {
    const char *item = list->items + i * shape->item_bytes;
    add_member(json, is_named ? *(const char *const *)item : NULL,
               record_to_json(shape->item, item + (is_named ? NAME_BYTES : 0)));
  }
  return json;
}

static json_t *fields_to_json(const struct shape *shape, const char *record) {
  json_t *json = shape->kind == SHAPE_TUPLE ? json_array() : json_object();
  for (const struct field *field = shape->fields; field->shape; field++) {
    const void *member = record + field->offset;
    if (field->key)
      add_member(json, field->key, record_to_json(field->shape, member));
    else
      add_properties(json, member);
  }
  return json;
}

json_t *record_to_json(const struct shape *shape, const void *value) {
  if (has_presence(shape) && *(const enum presence *)value != PRESENT)
    return *(const enum presence *)value == UNKNOWN ? json_null() : NULL;
  switch (shape->kind) {
  case SHAPE_TEXT: {
    const char *text = *(const char *const *)value;
    return text || shape->may_be_null ? json_text(text) : NULL;
  }
  case SHAPE_SIZE:
    return json_integer((json_int_t) * (const size_t *)value);
  case SHAPE_DOUBLE:
    return number_to_json(known(*(const double *)value));
  case SHAPE_CHOICE: {
    const char *name = shape->names[*(const unsigned *)value];
    return *name ? json_string(name) : NULL;
  }
  case SHAPE_NUMBER:
    return number_to_json(*(const struct number *)value);
  case SHAPE_INTEGER:
    return json_integer(((const struct integer *)value)->value);
  case SHAPE_BOOLEAN:
    return json_boolean(((const struct boolean *)value)->value);
  case SHAPE_PROPERTIES:
    return add_properties(json_object(), value);
  case SHAPE_LIST:
  case SHAPE_NAMED_LIST:
    return list_to_json(shape, value);
  default:
    return fields_to_json(shape, value);
  }
}

// Takes over the JSON.
static void print_json(json_t *json, enum json_style style, FILE *stream) {
  static const size_t flags[] = {
      [JSON_STYLE_FILE] = JSON_COMPACT | JSON_REAL_PRECISION(15),
      [JSON_STYLE_EXACT] = JSON_COMPACT,
      [JSON_STYLE_SPACED] = 0,
      [JSON_STYLE_INDENTED] = JSON_INDENT(2) | JSON_REAL_PRECISION(15),
  };
  json_dumpf(json, stream, flags[style] | JSON_ENCODE_ANY);
  json_decref(json);
}

static const char *as_text(json_t *json, enum json_style style) {
  if (!json)
    return NULL;
  struct text_stream *stream = text_stream_begin();
  print_json(json, style, stream->out);
  return text_stream_end(stream);
}

void record_print(const struct shape *shape, const void *value, enum json_style style,
                  FILE *stream) {
  print_json(record_to_json(shape, value), style, stream);
}

const char *record_to_text(const struct shape *shape, const void *value, enum json_style style) {
  return as_text(record_to_json(shape, value), style);
}

const char *property_to_text(const struct property *property, enum json_style style) {
  return as_text(property_to_json(property), style);
}

// Reading

static struct number number_from_json(const json_t *json) {
  return (struct number){PRESENT, json_is_real(json), json_number_value(json)};
}

// To JSON, 7.0 is as whole as 7.
static int64_t integer_from_json(const json_t *json) {
  return json_is_real(json) ? (int64_t)json_real_value(json) : json_integer_value(json);
}

static struct property property_from_json(const char *name, const json_t *json) {
  struct property property = {pool_text(name)};
  if (json_is_boolean(json)) {
    property.type = PROPERTY_BOOLEAN;
    property.number = known(json_is_true(json));
  } else if (json_is_number(json)) {
    property.type = PROPERTY_NUMBER;
    property.number = number_from_json(json);
  } else if (json_is_string(json)) {
    property.type = PROPERTY_TEXT;
    property.text = pool_text(json_string_value(json));
  } else if (json_is_object(json) || json_is_array(json)) {
    property.type = json_is_object(json) ? PROPERTY_GROUP : PROPERTY_LIST;
    property.members.presence = PRESENT;
  }
  const char *key;
  json_t *member;
  json_object_foreach((json_t *)json, key, member) {
    LIST_ADD(&property.members, property_from_json(key, member));
  }
  for (size_t i = 0; i < json_array_size(json); i++)
    LIST_ADD(&property.members, property_from_json(NULL, json_array_get(json, i)));
  return property;
}

struct property record_to_property(const struct shape *shape, const void *value) {
  json_t *json = record_to_json(shape, value);
  struct property property = property_from_json(NULL, json);
  json_decref(json);
  return property;
}

void record_from_property(const struct shape *shape, const struct property *property, void *value) {
  json_t *json = property_to_json(property);
  record_from_json(shape, json, value);
  json_decref(json);
}

static void list_from_json(const struct shape *shape, const json_t *json, struct any_list *list) {
  list->count = list->capacity = json_array_size(json) + json_object_size(json);
  char *item = list->items = pool_take(list->count, shape->item_bytes);
  for (size_t i = 0; i < json_array_size(json); i++, item += shape->item_bytes)
    record_from_json(shape->item, json_array_get(json, i), item);
  const char *key;
  json_t *member;
  json_object_foreach((json_t *)json, key, member) {
    *(const char **)item = pool_text(key);
    record_from_json(shape->item, member, item + NAME_BYTES);
    item += shape->item_bytes;
  }
}

const struct field *shape_field(const struct shape *shape, const char *key) {
  for (const struct field *field = shape->fields; field->shape; field++)
    if (texts_are_equal(field->key, key))
      return field;
  return NULL;
}

static void fields_from_json(const struct shape *shape, const json_t *json, char *record) {
  for (size_t i = 0; shape->kind == SHAPE_TUPLE && shape->fields[i].shape; i++)
    record_from_json(shape->fields[i].shape, json_array_get(json, i),
                     record + shape->fields[i].offset);
  const struct field *others = shape_field(shape, NULL);
  const char *key;
  json_t *member;
  json_object_foreach((json_t *)json, key, member) {
    const struct field *field = shape_field(shape, key);
    if (field)
      record_from_json(field->shape, member, record + field->offset);
    else if (others)
      LIST_ADD((struct properties *)(record + others->offset), property_from_json(key, member));
  }
}

void record_from_json(const struct shape *shape, const json_t *json, void *value) {
  if (json && has_presence(shape))
    *(enum presence *)value = json_is_null(json) ? UNKNOWN : PRESENT;
  if (!json || json_is_null(json))
    return;
  switch (shape->kind) {
  case SHAPE_TEXT:
    *(const char **)value = pool_text(json_string_value(json));
    break;
  case SHAPE_SIZE:
    *(size_t *)value = (size_t)integer_from_json(json);
    break;
  case SHAPE_DOUBLE:
    *(double *)value = json_number_value(json);
    break;
  case SHAPE_CHOICE:
    for (unsigned i = 0; shape->names[i]; i++)
      if (texts_are_equal(shape->names[i], json_string_value(json)))
        *(unsigned *)value = i;
    break;
  case SHAPE_NUMBER:
    *(struct number *)value =
        shape->is_whole ? known(json_number_value(json)) : number_from_json(json);
    break;
  case SHAPE_INTEGER:
    ((struct integer *)value)->value = integer_from_json(json);
    break;
  case SHAPE_BOOLEAN:
    ((struct boolean *)value)->value = json_is_true(json);
    break;
  case SHAPE_PROPERTIES:
    *(struct properties *)value = property_from_json(NULL, json).members;
    break;
  case SHAPE_LIST:
  case SHAPE_NAMED_LIST:
    list_from_json(shape, json, value);
    break;
  default:
    fields_from_json(shape, json, value);
  }
}
