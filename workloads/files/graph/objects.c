#include "workloads/files/graph/objects.h"

#include "workloads/files/formats.h"
#include "workloads/files/graph/plain.h"

#define IMMEDIATE_LIMIT (1LL << 62)

enum object_key { ID, FIELDS, BYTES, HOT, TYPE };
static const char *const object_keys[] = {"id", "fields", "bytes", "hot", "type", NULL};

static const char *const field_numbers[] = {"0", "1",  "2",  "3",  "4",  "5",  "6",  "7", "8",
                                            "9", "10", "11", "12", "13", "14", "15", NULL};

static bool read_field(struct object_reader *reader, struct token token, word *field) {
  struct error *error = reader->error;
  long long number = 0;
  if (token.kind == TOKEN_STRING) {
    text_list_add(&reader->ids->targets, token.text, token.length);
    *field = link_to(0); // until ids_resolve
    return true;
  }
  if (!read_whole(token, &number))
    return token.kind == TOKEN_NULL ||
           wrong_type("an id, a whole number of 63 bits or null", token, error);
  *field = as_immediate(number);
  return (number >= -IMMEDIATE_LIMIT && number < IMMEDIATE_LIMIT) ||
         FAIL(error, "%lld does not fit in the 63 bits of an immediate (%lld to %lld)", number,
              -IMMEDIATE_LIMIT, IMMEDIATE_LIMIT - 1);
}

static bool take_field(struct object_reader *reader, struct token token) {
  struct error *error = reader->error;
  size_t number = reader->graph->object_count - 1;
  struct graph_object *object = &reader->graph->objects[number];
  word field = 0;
  if (object->length == MAX_OBJECT_LENGTH)
    return FAIL(error, "objects[%zu]: it is past the limit of %zu fields", number,
                MAX_OBJECT_LENGTH);
  if (read_field(reader, token, &field)) {
    graph_append_field(reader->graph, field);
    object->length = ++object->field_count;
    return true;
  }
  if (!has_key(&reader->keys, ID))
    return FAIL_IN(error, "objects[%zu].fields[%u]", number, object->length);
  return FAIL_IN(error, "objects[%zu].fields[%u] (in '%.80s')", number, object->length,
                 reader->ids->objects.text + reader->id_start);
}

static bool make_raw(struct graph *graph, struct token token, struct error *error) {
  long long bytes = 0;
  if (!read_whole(token, &bytes))
    return wrong_type("a whole number for \"bytes\"", token, error);
  if ((size_t)bytes > MAX_OBJECT_LENGTH)
    return FAIL(error, "\"bytes\" is %lld, outside the limits of 0 to %zu", bytes,
                MAX_OBJECT_LENGTH);
  size_t number = --graph->object_count; // it was added as an object with fields
  bool is_hot = graph->objects[number].flags & OBJECT_HOT;
  graph_add_raw(graph, (size_t)bytes, number);
  if (is_hot)
    graph->objects[number].flags |= OBJECT_HOT;
  return true;
}

static void set_type(struct object_reader *reader, struct token token) {
  reader->name.bytes = 0;
  text_list_add(&reader->name, token.text, token.length);
  size_t place = texts_find(reader->type_names, reader->name.text);
  if (place == NOT_FOUND) {
    place = texts_add_new(&reader->type_names, pool_text(reader->name.text));
    LIST_ADD(&reader->types, pool_take(1, sizeof(struct gclab_type)));
    *reader->types.items[place] =
        (struct gclab_type){reader->type_names.items[place], field_numbers};
  }
  gclab_set_type(reader->graph, reader->graph->object_count - 1, reader->types.items[place]);
}

// A type with a longer object than there are numbers is taken for an array.
void objects_finish(struct object_reader *reader) {
  const struct graph *graph = reader->graph;
  for (size_t i = 0; i < size_min(graph->type_count, graph->object_count); i++)
    if (graph->types[i] && graph->objects[i].field_count >= COUNT_OF(field_numbers))
      ((struct gclab_type *)graph->types[i])->fields = NULL;
  free(reader->name.text);
}

// Takes a key of the last object, or the start or end of its value.
static bool take_member(struct object_reader *reader, struct token token) {
  struct error *error = reader->error;
  struct graph *graph = reader->graph;
  struct keys *keys = &reader->keys;
  if (token.kind == TOKEN_KEY)
    return take_key(keys, object_keys, token, error) &&
           (!has_key(keys, FIELDS) || !has_key(keys, BYTES) ||
            FAIL(error, "an object has \"fields\" or \"bytes\", not both"));
  switch (keys->last) {
  case ID:
    if (token.kind != TOKEN_STRING)
      return wrong_type("a string for \"id\"", token, error);
    reader->id_start = reader->ids->objects.bytes;
    ids_add_object(reader->ids, token.text, token.length, (uint32_t)graph->object_count - 1);
    return true;
  case FIELDS:
    return token.kind == TOKEN_LIST || token.kind == TOKEN_CLOSE ||
           wrong_type("a list for \"fields\"", token, error);
  case TYPE:
    if (token.kind == TOKEN_STRING && token.length > 0)
      set_type(reader, token);
    return token.kind == TOKEN_STRING || wrong_type("a string for \"type\"", token, error);
  case BYTES:
    return make_raw(graph, token, error);
  default:
    if (token.kind == TOKEN_TRUE)
      graph->objects[graph->object_count - 1].flags |= OBJECT_HOT;
    return token.kind == TOKEN_TRUE || token.kind == TOKEN_FALSE ||
           wrong_type("true or false for \"hot\"", token, error);
  }
}

// Takes the start or the end of an item of "objects".
static bool take_object(struct object_reader *reader, struct token token) {
  struct error *error = reader->error;
  if (token.kind == TOKEN_CLOSE)
    return has_key(&reader->keys, ID) || wrong_type("a string for \"id\"", token, error);
  reader->keys = (struct keys){0};
  if (graph_add(reader->graph, 0) == MAX_GRAPH_OBJECTS)
    return FAIL(error, "it is past the limit of %zu objects", MAX_GRAPH_OBJECTS);
  return token.kind == TOKEN_OBJECT || wrong_type("an object", token, error);
}

bool objects_take_token(struct object_reader *reader, struct token token, size_t depth) {
  if (depth == 2)
    return take_field(reader, token);
  return (depth == 0 ? take_object(reader, token) : take_member(reader, token)) ||
         FAIL_IN(reader->error, "objects[%zu]", reader->graph->object_count - 1);
}

static bool take_plain_fields(struct object_reader *reader, struct plain *text) {
  struct token field;
  if (plain_skip(text, ']'))
    return true;
  do {
    if (!plain_scalar(text, &field) || !take_field(reader, field))
      return false;
  } while (plain_skip(text, ','));
  return plain_skip(text, ']');
}

static bool take_plain_member(struct object_reader *reader, struct plain *text) {
  struct token key = {TOKEN_KEY}, value;
  if (!plain_string(text, &key) || !plain_skip(text, ':') || !take_member(reader, key))
    return false;
  if (reader->keys.last == FIELDS)
    return plain_skip(text, '[') && take_plain_fields(reader, text);
  return plain_scalar(text, &value) && take_member(reader, value);
}

static bool take_plain_object(struct object_reader *reader, struct plain *text) {
  if (!plain_skip(text, '{') || !take_object(reader, (struct token){TOKEN_OBJECT}))
    return false;
  do {
    if (!take_plain_member(reader, text))
      return false;
  } while (plain_skip(text, ','));
  return plain_skip(text, '}') && take_object(reader, (struct token){TOKEN_CLOSE});
}

// With every call inlined, the kind of each token is known and the tests of it fall away.
__attribute__((flatten)) const uint8_t *objects_take_plain(struct object_reader *reader,
                                                           const uint8_t *at, const uint8_t *end) {
  struct graph *graph = reader->graph;
  struct ids *ids = reader->ids;
  for (struct plain text = {at, end};; at = text.at) {
    size_t objects = graph->object_count, fields = graph->field_count;
    size_t id_bytes = ids->objects.bytes, target_bytes = ids->targets.bytes;
    if (plain_skip(&text, ',') && take_plain_object(reader, &text))
      continue;
    // YAJL will give this object again from its start.
    graph->object_count = objects;
    graph->field_count = fields;
    ids->objects.bytes = id_bytes;
    ids->targets.bytes = target_bytes;
    return at;
  }
}
