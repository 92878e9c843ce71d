// gclab's own graph file:
//   {"objects": [{"id": "a", "fields": ["s", 7, null], "hot": true}, {"id": "s", "bytes": 23}],
//    "roots": ["a"]}
// Each object joins the graph as its tokens come (objects.c), and gets its links at the end
// (ids.c).
#include <stdlib.h>
#include <string.h>

#include "base/json_syntax.h"
#include "workloads/files/formats.h"
#include "workloads/files/graph/objects.h"
#include "workloads/files/graph/text.h"

enum { GRAPH_VERSION = 1 };

enum top_key { FORMAT, VERSION, OBJECTS, ROOTS };
static const char *const top_keys[] = {"format", "version", "objects", "roots", NULL};

struct reader {
  struct json_stream stream;
  struct ids ids;
  struct object_reader objects;
  struct keys top;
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

static bool take_root(struct reader *reader, struct token token) {
  struct error *error = reader->stream.error;
  if (token.kind != TOKEN_STRING)
    return wrong_type("an object's id (a string)", token, error) ||
           FAIL_IN(error, "roots[%zu]", reader->ids.root_count);
  text_list_add(&reader->ids.roots, token.text, token.length);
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
    if (!has_key(keys, key))
      return FAIL(error, "%s: expected a list, found nothing", top_keys[key]);
  return true;
}

static bool take_content(struct reader *reader, struct token token) {
  if (reader->stream.depth <= 1)
    return take_top(reader, token);
  if (reader->top.last == ROOTS)
    return take_root(reader, token);
  return objects_take_token(&reader->objects, token, reader->stream.depth - 2);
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

// An object that closes at depth 2 is an item of "objects", or else a fault.
static const uint8_t *take_plain_objects(struct json_stream *stream, const uint8_t *at,
                                         const uint8_t *end) {
  struct reader *reader = (struct reader *)stream;
  if (reader->is_faulty || stream->depth != 2)
    return at;
  return objects_take_plain(&reader->objects, at, end);
}

bool json_graph_read(struct input *input, struct dump *dump, struct error *error) {
  struct reader reader = {{take, input, error, 256 * MIB, JSON_CUT_OFF, take_plain_objects},
                          .objects = {&dump->graph, &reader.ids, error}};
  bool ok = graph_text_parse(&reader.stream) && !reader.is_faulty &&
            ids_resolve(&reader.ids, &dump->graph, error);
  objects_finish(&reader.objects);
  free(reader.ids.targets.text);
  free(reader.ids.roots.text);
  if (ok)
    ids_hand_over(&reader.ids, &dump->graph);
  else
    free(reader.ids.objects.text);
  return ok;
}
