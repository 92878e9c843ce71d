// Describes the fields of a C struct, so that one reader, one writer and one check (record_check.h)
// serve every struct that a JSON file holds. The members' types are those of base/values.h.
#pragma once

#include "base/values.h"

enum shape_kind {
  SHAPE_TEXT,   // const char *; left out of a file if NULL, unless it may be null there
  SHAPE_SIZE,   // size_t
  SHAPE_DOUBLE, // double; null in a file if it is not finite
  SHAPE_CHOICE, // an enum; left out of a file if its name is ""
  SHAPE_NUMBER,
  SHAPE_INTEGER,
  SHAPE_BOOLEAN,
  SHAPE_PROPERTIES,
  SHAPE_LIST,            // LIST_OF(item)
  SHAPE_NAMED_LIST,      // LIST_OF a name and then an item; a file has an object
  SHAPE_TUPLE,           // a struct; a file has its fields as a list
  SHAPE_RECORD,          // a struct; a file has an object
  SHAPE_OPTIONAL_RECORD, // the same, but the struct starts with its presence
};

// A field without a key is a `struct properties` that holds the keys which no other field names.
struct field {
  const char *key;
  size_t offset;
  const struct shape *shape;
};

struct shape {
  enum shape_kind kind;
  const struct field *fields; // of a record or a tuple, in a file's order; ends with a NULL shape
  const struct shape *item;   // of a list; or of properties, if their values must be alike
  size_t item_bytes;          // of a list, with the name if it has one
  const char *const *names;   // of a choice, or all that a text may be; NULL-terminated
  // What a file must obey:
  const char *const *required; // the keys that a record must have, NULL-terminated; or NULL
  size_t length;               // of a list or a tuple; 0 if any will do
  enum { ANY_NUMBER, FROM_ZERO, FROM_ONE } range;
  bool is_whole, may_be_null;
};

// `number_shape` is for an amount, which is null or else 0 or more. A count is a whole amount.
extern const struct shape text_shape, text_or_null_shape, size_shape, double_shape, number_shape,
    count_shape, integer_shape, boolean_shape, properties_shape, texts_shape, doubles_shape;

// The shape of a member whose type leaves no choice. Any other type is a compile error.
// clang-format off
#define SHAPE_OF(member)                                                                           \
  _Generic((member),                                                                               \
      const char *: &text_shape,                                                                   \
      size_t: &size_shape,                                                                         \
      double: &double_shape,                                                                       \
      struct number: &number_shape,                                                                \
      struct integer: &integer_shape,                                                              \
      struct boolean: &boolean_shape,                                                              \
      struct properties: &properties_shape,                                                        \
      struct texts: &texts_shape,                                                                  \
      struct doubles: &doubles_shape)

// Entries for `fields`. The key is the member's name, but FIELD_NAMED gives another.
#define FIELD(type, member) {#member, offsetof(struct type, member), SHAPE_OF(((struct type *)0)->member)}
#define FIELD_OF(type, member, shape) {#member, offsetof(struct type, member), &(shape)}
#define COUNT_FIELD(type, member) FIELD_OF(type, member, count_shape)
#define FIELD_NAMED(key, type, member, shape) {key, offsetof(struct type, member), &(shape)}

#define WITH_FIELDS(...) .fields = (const struct field[]){__VA_ARGS__, {0}}
#define RECORD_SHAPE(...) {SHAPE_RECORD, WITH_FIELDS(__VA_ARGS__)}
#define OPTIONAL_RECORD_SHAPE(...) {SHAPE_OPTIONAL_RECORD, WITH_FIELDS(__VA_ARGS__)}
#define LIST_SHAPE(type, shape) {SHAPE_LIST, .item = &(shape), .item_bytes = sizeof(type)}
#define NAMED_LIST_SHAPE(type, shape) {SHAPE_NAMED_LIST, .item = &(shape), .item_bytes = sizeof(type)}
// clang-format on

enum json_style {
  JSON_STYLE_FILE,     // on one line without spaces, and to 15 digits
  JSON_STYLE_EXACT,    // the same, but it reads back to the very same numbers
  JSON_STYLE_SPACED,   // on one line with spaces, for a message
  JSON_STYLE_INDENTED, // on many lines indented by 2, and to 15 digits
};

// The field with this key, or NULL.
const struct field *shape_field(const struct shape *shape, const char *key);

// The value as JSON. If it is absent, the first prints nothing and the second returns NULL.
void record_print(const struct shape *shape, const void *value, enum json_style style,
                  FILE *stream);
const char *record_to_text(const struct shape *shape, const void *value, enum json_style style);

// The value as a tree of properties, for code that shows or compares every key, whatever it is.
// An absent value gives PROPERTY_NULL.
struct property record_to_property(const struct shape *shape, const void *value);
// The way back from a tree of properties. It fills zeroed memory.
void record_from_property(const struct shape *shape, const struct property *property, void *value);
const char *property_to_text(const struct property *property, enum json_style style);

// The same to and from jansson's values, for the files that read or write a JSON format.
struct json_t;
// NULL if the value is absent.
struct json_t *record_to_json(const struct shape *shape, const void *value);
struct json_t *property_to_json(const struct property *property);
// Fills zeroed memory. It checks nothing, so call record_check first.
void record_from_json(const struct shape *shape, const struct json_t *json, void *value);
