// gclab's own graph file:
//   {"objects": [{"id": "a", "fields": ["s", 7, null], "hot": true}, {"id": "s", "bytes": 23}],
//    "roots": ["a"]}
// Each object joins the graph as its tokens come, and gets its links at the end.
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/json_syntax.h"
#include "workloads/files/formats.h"
#include "workloads/files/graph/ids.h"
#include "workloads/files/graph/text.h"

enum { GRAPH_VERSION = 1 };
#define IMMEDIATE_LIMIT (1LL << 62)

// In both sets of keys, KEY_COUNT stands for an unknown one.
enum top_key { FORMAT, VERSION, OBJECTS, ROOTS };
enum object_key { ID, FIELDS, BYTES, HOT, KEY_COUNT };
static const char *const top_keys[] = {"format", "version", "objects", "roots", NULL};
static const char *const object_keys[] = {"id", "fields", "bytes", "hot", NULL};

struct keys {
  size_t last;
  bool seen[KEY_COUNT];
};

struct reader {
  struct json_stream stream;
  struct graph *graph;
  struct ids ids;
  struct keys top, object;
  size_t id_start; // of the last object, in ids.objects
  bool is_faulty;
};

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

static bool token_is(struct token token, const char *text) {
  size_t i = 0;
  while (i < token.length && token.text[i] == text[i]) // a token holds no NUL
    i++;
  return i == token.length && !text[i];
}

static size_t find_key(const char *const *names, struct token key) {
  size_t i = 0;
  while (names[i] && !token_is(key, names[i]))
    i++;
  return i;
}

// Some tools write 7 as 7.0. From 2^53 on, such a number may have lost digits.
static bool read_whole(struct token token, long long *value) {
  if (token.kind != TOKEN_NUMBER)
    return false;
  *value = (long long)token_count(token);
  if (LIKELY(*value >= 0))
    return true;
  char *text = memory_insist(strndup(token.text, token.length)), *end = NULL;
  errno = 0;
  *value = strtoll(text, &end, 10);
  bool is_whole = errno == 0;
  if (*end) {
    double real = strtod(text, NULL);
    is_whole = real == floor(real) && fabs(real) < 0x1p53;
    *value = is_whole ? (long long)real : 0;
  }
  free(text);
  return is_whole;
}

static bool wrong_type(const char *expected, struct token found, struct error *error) {
  static const char *const kinds[] = {
      [TOKEN_OBJECT] = "an object", [TOKEN_LIST] = "a list", [TOKEN_CLOSE] = "nothing",
      [TOKEN_STRING] = "a string",  [TOKEN_TRUE] = "true",   [TOKEN_FALSE] = "false",
      [TOKEN_NULL] = "null"};
  if (found.kind != TOKEN_NUMBER)
    return FAIL(error, "expected %s, found %s", expected, kinds[found.kind]);
  return FAIL(error, "expected %s, found the number %.*s", expected,
              (int)size_min(found.length, 80), found.text);
}

static bool take_key(struct keys *keys, const char *const *names, struct token key,
                     struct error *error) {
  keys->last = find_key(names, key);
  if (keys->last == KEY_COUNT) {
    char text[81] = "";
    memcpy(text, key.text, size_min(key.length, sizeof text - 1));
    return json_check_key(text, names, error);
  }
  if (keys->seen[keys->last])
    return FAIL(error, "a repeated key, \"%s\"; keep one of them", names[keys->last]);
  keys->seen[keys->last] = true;
  return true;
}

static bool read_field(struct reader *reader, struct token token, word *field) {
  struct error *error = reader->stream.error;
  long long number = 0;
  if (token.kind == TOKEN_STRING) {
    id_list_add(&reader->ids.targets, token.text, token.length);
    *field = link_to(0);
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

static bool take_field(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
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
  if (!reader->object.seen[ID])
    return FAIL_IN(error, "objects[%zu].fields[%u]", number, object->length);
  return FAIL_IN(error, "objects[%zu].fields[%u] (in '%.80s')", number, object->length,
                 reader->ids.objects.text + reader->id_start);
}

static bool make_raw(struct graph *graph, struct token token, struct error *error) {
  long long bytes = 0;
  if (!read_whole(token, &bytes))
    return wrong_type("a whole number for \"bytes\"", token, error);
  if ((size_t)bytes > MAX_OBJECT_LENGTH)
    return FAIL(error, "\"bytes\" is %lld, outside the limits of 0 to %zu", bytes,
                MAX_OBJECT_LENGTH);
  size_t number = --graph->object_count;
  bool is_hot = graph->objects[number].flags & OBJECT_HOT;
  graph_add_raw(graph, (size_t)bytes, number);
  if (is_hot)
    graph->objects[number].flags |= OBJECT_HOT;
  return true;
}

// Takes a key of the last object, or the start or end of its value.
static bool take_member(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  struct graph *graph = reader->graph;
  struct keys *keys = &reader->object;
  if (token.kind == TOKEN_KEY)
    return take_key(keys, object_keys, token, error) &&
           (!keys->seen[FIELDS] || !keys->seen[BYTES] ||
            FAIL(error, "an object has \"fields\" or \"bytes\", not both"));
  switch (keys->last) {
  case ID:
    if (token.kind != TOKEN_STRING)
      return wrong_type("a string for \"id\"", token, error);
    reader->id_start = reader->ids.objects.bytes;
    ids_add_object(&reader->ids, token.text, token.length, (uint32_t)graph->object_count - 1);
    return true;
  case FIELDS:
    return token.kind == TOKEN_LIST || token.kind == TOKEN_CLOSE ||
           wrong_type("a list for \"fields\"", token, error);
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
static bool take_object(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  if (token.kind == TOKEN_CLOSE)
    return reader->object.seen[ID] || wrong_type("a string for \"id\"", token, error);
  reader->object = (struct keys){0};
  if (graph_add(reader->graph, 0) == MAX_GRAPH_OBJECTS)
    return FAIL(error, "it is past the limit of %zu objects", MAX_GRAPH_OBJECTS);
  return token.kind == TOKEN_OBJECT || wrong_type("an object", token, error);
}

static bool take_root(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  if (token.kind != TOKEN_STRING)
    return wrong_type("an object's id (a string)", token, error) ||
           FAIL_IN(error, "roots[%zu]", reader->ids.root_count);
  id_list_add(&reader->ids.roots, token.text, token.length);
  reader->ids.root_count++;
  return true;
}

// Takes the file's own brackets, one of its keys, or the start or end of that key's value.
static bool take_top(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  struct keys *keys = &reader->top;
  if (token.kind == TOKEN_KEY)
    return take_key(keys, top_keys, token, error) || FAIL_IN(error, "top level");
  if (reader->stream.depth == 1)
    return keys->last < OBJECTS || token.kind == TOKEN_LIST || token.kind == TOKEN_CLOSE ||
           wrong_type("a list", token, error) || FAIL_IN(error, "%s", top_keys[keys->last]);
  for (size_t key = OBJECTS; token.kind == TOKEN_CLOSE && key <= ROOTS; key++)
    if (!keys->seen[key])
      return FAIL(error, "%s: expected a list, found nothing", top_keys[key]);
  return true;
}

static bool take_content(struct reader *reader, struct token token) {
  size_t depth = reader->stream.depth;
  if (depth == 4)
    return take_field(reader, token);
  if (depth <= 1)
    return take_top(reader, token);
  if (reader->top.last == ROOTS)
    return take_root(reader, token);
  return (depth == 2 ? take_object(reader, token) : take_member(reader, token)) ||
         FAIL_IN(reader->stream.error, "objects[%zu]", reader->graph->object_count - 1);
}

// Fails if a token of the top level shows that this is no graph, or one of another version.
static bool check_format(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  long long version = 0;
  if (reader->stream.depth == 0)
    return token.kind == TOKEN_OBJECT || token.kind == TOKEN_CLOSE ||
           wrong_type("an object", token, error) || FAIL_IN(error, "top level");
  if (token.kind == TOKEN_KEY) {
    reader->top.last = find_key(top_keys, token);
    return !token_is(token, "snapshot") ||
           FAIL(error, "a V8 heap snapshot must be UTF-8 and start with one of V8's keys; use the "
                       "file as V8 wrote it");
  }
  if (reader->top.last == FORMAT && token.kind != TOKEN_STRING)
    return wrong_type("\"gclab-graph\"", token, error) || FAIL_IN(error, "format");
  if (reader->top.last == FORMAT && !token_is(token, "gclab-graph"))
    return FAIL(error, "format: expected \"gclab-graph\", found \"%.*s\"",
                (int)size_min(token.length, 80), token.text);
  if (reader->top.last == VERSION && (!read_whole(token, &version) || version < 1))
    return FAIL(error, "version: expected a whole number from 1 up");
  return version <= GRAPH_VERSION ||
         FAIL(error, "version: %lld is newer than this gclab reads (%d); upgrade gclab", version,
              GRAPH_VERSION);
}

// The parse goes on after a fault in the content. Bad JSON, another format or a newer version may
// yet turn up, and would be the better explanation.
static bool take(struct json_stream *stream, struct token token) {
  struct reader *reader = (struct reader *)stream;
  if (stream->depth <= 1 && !check_format(reader, token))
    return false;
  reader->is_faulty = reader->is_faulty || !take_content(reader, token);
  return true;
}

bool json_graph_read(struct input *input, struct dump *dump, struct error *error) {
  struct reader reader = {{take, input, error, 256 * MIB, JSON_CUT_OFF}, &dump->graph};
  bool ok = graph_text_parse(&reader.stream) && !reader.is_faulty &&
            ids_resolve(&reader.ids, &dump->graph, error);
  free(reader.ids.targets.text);
  free(reader.ids.roots.text);
  if (ok)
    ids_hand_over(&reader.ids, &dump->graph);
  else
    free(reader.ids.objects.text);
  return ok;
}
