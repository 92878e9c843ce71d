// The JSON of a V8 heap snapshot, streamed through YAJL. Four of its keys matter: "snapshot", a
// small header that is kept as a tree; "nodes" and "edges", two long arrays of numbers; and
// "strings", which holds the nodes' names.
#include <stdlib.h>
#include <string.h>

#include "workloads/files/formats.h"
#include "workloads/files/v8/nodes.h"

enum { MAX_HEADER_VALUES = 1 << 20 };

// In the order that they are needed.
enum section { HEADER, NODES, EDGES, OTHER };
static const char *const section_keys[] = {"snapshot", "nodes", "edges"};

// V8 writes the sections in order. If a tool has sorted the keys, numbers wait here for their turn.
struct early_numbers {
  uint64_t *values;
  size_t count, capacity;
};

struct parser {
  struct json_stream stream;
  struct v8_heap heap;
  struct properties *dropped;
  enum section section, due; // the one being parsed; the first that is not in the graph yet
  bool seen[OTHER];
  bool in_strings; // which is one of the other sections
  struct early_numbers early[OTHER];

  json_t *open[MAX_DEPTH + 1]; // the header's unclosed containers by depth; [1] holds the header
  char key[32];
  size_t header_values;
};

bool v8_recognise(struct input *input) {
  static const char *const starts[] = {"{\"snapshot\"",  "{\"nodes\"",   "{\"edges\"",  "{\"trace_",
                                       "{\"locations\"", "{\"samples\"", "{\"strings\""};
  char start[16] = "";
  input_fill(input, 4 * KIB);
  size_t length = 0, mark = json_mark_bytes(input);
  for (const uint8_t *at = input->next + mark; at < input->end; at++)
    if (length < sizeof start && (!*at || !strchr(" \t\r\n", *at)))
      start[length++] = (char)*at;
  for (size_t i = 0; i < COUNT_OF(starts); i++)
    if (memcmp(start, starts[i], strlen(starts[i])) == 0)
      return true;
  return false;
}

static inline bool use_number(struct parser *parser, uint64_t value) {
  struct v8_heap *heap = &parser->heap;
  if (parser->due == NODES)
    return !v8_table_put(&heap->nodes, value) || v8_heap_add_node(heap, parser->stream.error);
  return !v8_table_put(&heap->edges, value) || v8_heap_add_edge(heap, parser->stream.error);
}

static bool finish_due_section(struct parser *parser) {
  if (parser->due == HEADER)
    return v8_heap_start(&parser->heap, json_array_get(parser->open[1], 0), parser->stream.error);
  const struct early_numbers *early = &parser->early[parser->due];
  for (size_t i = 0; i < early->count; i++)
    if (!use_number(parser, early->values[i]))
      return false;
  return parser->due == NODES
             ? v8_heap_end_nodes(&parser->heap, parser->stream.error)
             : v8_heap_end_edges(&parser->heap, parser->dropped, parser->stream.error);
}

static json_t *header_value(struct token token) {
  switch (token.kind) {
  case TOKEN_OBJECT:
    return json_object();
  case TOKEN_LIST:
    return json_array();
  case TOKEN_STRING:
    return json_stringn_nocheck(token.text, token.length);
  default: // nothing reads a truth value
    return token.kind == TOKEN_NUMBER && token_count(token) != NOT_A_COUNT
               ? json_integer((json_int_t)token_count(token))
               : json_null();
  }
}

// Takes any value but a number in "nodes" or "edges".
static bool add_value(struct parser *parser, struct token token) {
  size_t depth = parser->stream.depth;
  if (parser->in_strings && depth == 2 && token.kind == TOKEN_STRING)
    v8_objects_add_name(&parser->heap.objects, token.text, token.length);
  if (parser->section == OTHER)
    return true;
  const char *key = section_keys[parser->section];
  if (parser->section != HEADER)
    return (depth == 1 && token.kind == TOKEN_LIST) ||
           FAIL(parser->stream.error, "\"%s\" must be a flat list of numbers", key);
  json_t *container = parser->open[depth], *value = header_value(token);
  if (token.kind == TOKEN_OBJECT || token.kind == TOKEN_LIST)
    parser->open[depth + 1] = value;
  if (json_is_array(container))
    json_array_append_new(container, value);
  else
    json_object_set_new_nocheck(container, parser->key, value);
  if (depth == 1 && token.kind != TOKEN_OBJECT)
    return FAIL(parser->stream.error, "\"%s\" must be an object", key);
  return ++parser->header_values <= MAX_HEADER_VALUES ||
         FAIL(parser->stream.error, "\"%s\" is past the limit of %d values", key,
              MAX_HEADER_VALUES);
}

static bool add_number(struct parser *parser, uint64_t value) {
  if (LIKELY(parser->section == parser->due))
    return use_number(parser, value);
  struct early_numbers *early = &parser->early[parser->section];
  early->values = memory_grow(early->values, &early->capacity, early->count + 1, sizeof value);
  early->values[early->count++] = value;
  return true;
}

static bool take_key(struct parser *parser, struct token token) {
  size_t length = size_min(token.length, sizeof parser->key - 1); // longer than any that matters
  memcpy(parser->key, token.text, length);
  parser->key[length] = '\0';
  if (parser->stream.depth > 1)
    return true;
  parser->in_strings = strcmp(parser->key, "strings") == 0;
  parser->section = HEADER;
  while (parser->section < OTHER && strcmp(parser->key, section_keys[parser->section]) != 0)
    parser->section++;
  if (parser->section == OTHER)
    return true;
  if (parser->seen[parser->section])
    return FAIL(parser->stream.error, "the key \"%s\" is repeated", parser->key);
  parser->seen[parser->section] = true;
  return true;
}

static bool close_section(struct parser *parser) {
  for (; parser->due < OTHER && parser->seen[parser->due]; parser->due++)
    if (!finish_due_section(parser))
      return false;
  if (parser->stream.depth == 0 && parser->due < OTHER)
    return FAIL(parser->stream.error,
                "this starts like a V8 heap snapshot, but has no \"%s\" (a graph file has "
                "\"objects\" and \"roots\")",
                section_keys[parser->due]);
  return true;
}

static bool take(struct json_stream *stream, struct token token) {
  struct parser *parser = (struct parser *)stream;
  if (token.kind == TOKEN_KEY)
    return take_key(parser, token);
  if (token.kind == TOKEN_CLOSE)
    return stream->depth > 1 || close_section(parser);
  bool is_in_table = stream->depth > 1 && (parser->section == NODES || parser->section == EDGES);
  return is_in_table && token.kind == TOKEN_NUMBER ? add_number(parser, token_count(token))
                                                   : add_value(parser, token);
}

static bool is_among_numbers(const struct parser *parser) {
  return parser->stream.depth == 2 && parser->section == parser->due && parser->section != HEADER &&
         parser->section != OTHER;
}

// Nearly all of a snapshot is "NUMBER," again and again. Such a run leaves YAJL as the comma before
// it did, so YAJL need not see it. This stops before anything else.
static bool take_plain_numbers(struct parser *parser, struct input *input) {
  for (;;) {
    const uint8_t *end = input->end, *start = skip_blanks(input->next, end), *at = start;
    uint64_t value = 0;
    for (; at < end && *at >= '0' && *at <= '9'; at++)
      value = value * 10 + (uint64_t)(*at - '0');
    size_t length = (size_t)(at - start);
    at = skip_blanks(at, end);
    if (at == end || *at != ',' || length == 0 || length > SAFE_DIGITS ||
        (length > 1 && *start == '0'))
      return true;
    input->next = at;
    if (!use_number(parser, value))
      return false;
    input->next++;
  }
}

// Consumes some of what is available.
static bool parse_piece(struct parser *parser, struct input *input) {
  struct json_stream *stream = &parser->stream;
  size_t unfinished = json_stream_unfinished(stream), tokens = stream->tokens;
  input_fill(input, unfinished);
  const uint8_t *comma = memchr(input->next, ',', input_available(input));
  if (!is_among_numbers(parser) || !comma || unfinished > SAFE_DIGITS ||
      memchr(input->next, '"', (size_t)(comma - input->next)))
    return json_stream_parse(stream, input_available(input));
  if (!json_stream_parse(stream, (size_t)(comma + 1 - input->next)))
    return false;
  if (stream->tokens == tokens || !is_among_numbers(parser))
    return true;
  bool taken = take_plain_numbers(parser, input);
  stream->last_progress = input_offset(input);
  return taken;
}

bool v8_read(struct input *input, struct dump *dump, struct error *error) {
  struct parser parser = {
      {take, input, error, 16 * MIB, "the snapshot is cut off here; take or copy it again"},
      .heap.graph = &dump->graph,
      .dropped = &dump->dropped,
      .section = OTHER,
      .open[1] = json_array()};
  json_stream_start(&parser.stream);
  bool ok = true;
  while (ok && input_fill(input, 1))
    ok = parse_piece(&parser, input);
  ok = ok && json_stream_finish(&parser.stream);
  if (ok)
    v8_objects_finish(&parser.heap.objects, dump);
  json_stream_destroy(&parser.stream);
  json_decref(parser.open[1]);
  free(parser.early[NODES].values);
  free(parser.early[EDGES].values);
  v8_heap_destroy(&parser.heap);
  return ok || fail_at_offset(input, input_offset(input), error);
}
