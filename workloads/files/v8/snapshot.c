// The JSON of a V8 heap snapshot, streamed through YAJL. Four of its keys matter: "snapshot", a
// small header that is kept as a tree; "nodes" and "edges", two long arrays of numbers; and
// "strings", which holds the nodes' names.
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_parse.h>

#include "workloads/files/formats.h"
#include "workloads/files/v8/nodes.h"

enum { MAX_DEPTH = 2048, MAX_HEADER_VALUES = 1 << 20, MAX_TOKEN_MIB = 16, SAFE_DIGITS = 18 };

// In the order that they are needed.
enum section { HEADER, NODES, EDGES, OTHER };
static const char *const section_keys[] = {"snapshot", "nodes", "edges"};

// V8 writes the sections in order. If a tool has sorted the keys, numbers wait here for their turn.
struct early_numbers {
  uint64_t *values;
  size_t count, capacity;
};

struct parser {
  struct v8_heap heap;
  struct properties *dropped;
  struct error *error;
  enum section section, due; // the one being parsed; the first that is not in the graph yet
  bool seen[OTHER];
  bool in_strings; // which is one of the other sections
  struct early_numbers early[OTHER];
  size_t depth, values;

  json_t *open[MAX_DEPTH + 1]; // the header's unclosed containers by depth; [1] holds the header
  char key[32];
  size_t header_values;
};

static const uint8_t *skip_byte_order_mark(const struct input *input) {
  bool marked = input_available(input) >= 3 && memcmp(input->next, "\xef\xbb\xbf", 3) == 0;
  return input->next + (marked ? 3 : 0);
}

bool v8_recognise(struct input *input) {
  static const char *const starts[] = {"{\"snapshot\"",  "{\"nodes\"",   "{\"edges\"",  "{\"trace_",
                                       "{\"locations\"", "{\"samples\"", "{\"strings\""};
  char start[16] = "";
  input_fill(input, 4 * KIB);
  size_t length = 0;
  for (const uint8_t *at = skip_byte_order_mark(input); at < input->end; at++)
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
    return !v8_table_put(&heap->nodes, value) || v8_heap_add_node(heap, parser->error);
  return !v8_table_put(&heap->edges, value) || v8_heap_add_edge(heap, parser->error);
}

static bool finish_due_section(struct parser *parser) {
  if (parser->due == HEADER)
    return v8_heap_start(&parser->heap, json_array_get(parser->open[1], 0), parser->error);
  const struct early_numbers *early = &parser->early[parser->due];
  for (size_t i = 0; i < early->count; i++)
    if (!use_number(parser, early->values[i]))
      return false;
  return parser->due == NODES ? v8_heap_end_nodes(&parser->heap, parser->error)
                              : v8_heap_end_edges(&parser->heap, parser->dropped, parser->error);
}

// Takes any value but a number in "nodes" or "edges". `value` is NULL outside the header.
static bool add_value(struct parser *parser, json_type type, json_t *value) {
  parser->values++;
  if (parser->section == OTHER)
    return true;
  const char *key = section_keys[parser->section];
  if (parser->section != HEADER)
    return (parser->depth == 1 && type == JSON_ARRAY) ||
           FAIL(parser->error, "\"%s\" must be a flat list of numbers", key);
  json_t *container = parser->open[parser->depth];
  if (json_is_array(container))
    json_array_append_new(container, value);
  else
    json_object_set_new_nocheck(container, parser->key, value);
  if (parser->depth == 1 && type != JSON_OBJECT)
    return FAIL(parser->error, "\"%s\" must be an object", key);
  return ++parser->header_values <= MAX_HEADER_VALUES ||
         FAIL(parser->error, "\"%s\" is past the limit of %d values", key, MAX_HEADER_VALUES);
}

static inline uint64_t parse_count(const char *text, size_t length) {
  uint64_t value = 0;
  for (size_t i = 0; i < length; i++) {
    unsigned digit = (unsigned)(text[i] - '0');
    if (digit > 9)
      return NOT_A_COUNT;
    value = value * 10 + digit;
  }
  return length <= SAFE_DIGITS ? value : NOT_A_COUNT;
}

static int on_number(void *context, const char *text, size_t length) {
  struct parser *parser = context;
  uint64_t value = parse_count(text, length);
  if (UNLIKELY(parser->section == HEADER))
    return add_value(parser, JSON_INTEGER,
                     value == NOT_A_COUNT ? json_null() : json_integer((json_int_t)value));
  if (UNLIKELY(parser->section == OTHER || parser->depth == 1))
    return add_value(parser, JSON_INTEGER, NULL);
  parser->values++;
  if (LIKELY(parser->section == parser->due))
    return use_number(parser, value);
  struct early_numbers *early = &parser->early[parser->section];
  early->values = memory_grow(early->values, &early->capacity, early->count + 1, sizeof value);
  early->values[early->count++] = value;
  return true;
}

static int on_string(void *context, const unsigned char *text, size_t length) {
  struct parser *parser = context;
  if (parser->in_strings && parser->depth == 2)
    v8_objects_add_name(&parser->heap.objects, (const char *)text, length);
  bool kept = parser->section == HEADER;
  return add_value(parser, JSON_STRING,
                   kept ? json_stringn_nocheck((const char *)text, length) : NULL);
}

static int on_null(void *context) {
  return add_value(context, JSON_NULL, json_null());
}

static int on_boolean(void *context, int value) {
  return add_value(context, value ? JSON_TRUE : JSON_FALSE, json_boolean(value));
}

static int on_key(void *context, const unsigned char *text, size_t length) {
  struct parser *parser = context;
  length = size_min(length, sizeof parser->key - 1); // longer than any that matters
  memcpy(parser->key, text, length);
  parser->key[length] = '\0';
  if (parser->depth > 1)
    return true;
  parser->in_strings = strcmp(parser->key, "strings") == 0;
  parser->section = HEADER;
  while (parser->section < OTHER && strcmp(parser->key, section_keys[parser->section]) != 0)
    parser->section++;
  if (parser->section == OTHER)
    return true;
  if (parser->seen[parser->section])
    return FAIL(parser->error, "the key \"%s\" is repeated", parser->key);
  parser->seen[parser->section] = true;
  return true;
}

static bool open_container(struct parser *parser, json_type type) {
  if (parser->depth == MAX_DEPTH)
    return FAIL(parser->error, "lists and objects are nested past the limit of %d levels",
                MAX_DEPTH);
  json_t *container = NULL;
  if (parser->section == HEADER)
    container = parser->open[parser->depth + 1] = type == JSON_ARRAY ? json_array() : json_object();
  bool added = add_value(parser, type, container);
  parser->depth++;
  return added;
}

static int on_array(void *context) {
  return open_container(context, JSON_ARRAY);
}

static int on_object(void *context) {
  return open_container(context, JSON_OBJECT);
}

static int on_close(void *context) {
  struct parser *parser = context;
  if (--parser->depth > 1)
    return true;
  for (; parser->due < OTHER && parser->seen[parser->due]; parser->due++)
    if (!finish_due_section(parser))
      return false;
  if (parser->depth == 0 && parser->due < OTHER)
    return FAIL(parser->error,
                "this starts like a V8 heap snapshot, but has no \"%s\" (a graph file has "
                "\"objects\" and \"roots\")",
                section_keys[parser->due]);
  return true;
}

static void explain_syntax_error(yajl_handle handle, struct error *error) {
  char *message = (char *)yajl_get_error(handle, false, NULL, 0);
  error_set(error, "not valid JSON: %.*s", (int)strcspn(message, "\n"), message);
  yajl_free_error(handle, (unsigned char *)message);
}

static bool is_among_numbers(const struct parser *parser) {
  return parser->depth == 2 && parser->section == parser->due && parser->section != HEADER &&
         parser->section != OTHER;
}

static inline const uint8_t *skip_blanks(const uint8_t *at, const uint8_t *end) {
  while (at < end && (*at == '\n' || *at == ' ' || *at == '\r' || *at == '\t'))
    at++;
  return at;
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
    parser->values++;
    if (!use_number(parser, value))
      return fail_at_offset(input, input_offset(input) + (size_t)(at - input->next), parser->error);
    input->next = at + 1;
  }
}

// Consumes some of what is available. `unfinished` counts the bytes since the last value.
static bool parse_piece(struct parser *parser, yajl_handle handle, struct input *input,
                        size_t unfinished) {
  // YAJL goes over an unfinished token again for every piece, so the pieces grow with it.
  input_fill(input, unfinished);
  size_t length = input_available(input), values = parser->values;
  const uint8_t *comma = memchr(input->next, ',', length);
  bool ends_at_comma = is_among_numbers(parser) && comma && unfinished <= SAFE_DIGITS &&
                       !memchr(input->next, '"', (size_t)(comma - input->next));
  length = ends_at_comma ? (size_t)(comma + 1 - input->next) : length;
  yajl_status status = yajl_parse(handle, input->next, length);
  if (status == yajl_status_error)
    explain_syntax_error(handle, parser->error);
  if (status != yajl_status_ok)
    return fail_at_offset(input, input_offset(input) + yajl_get_bytes_consumed(handle),
                          parser->error);
  input->next += length;
  if (ends_at_comma && parser->values > values && is_among_numbers(parser))
    return take_plain_numbers(parser, input);
  return true;
}

static bool parse(struct parser *parser, yajl_handle handle, struct input *input) {
  struct error *error = parser->error;
  input->next = skip_byte_order_mark(input);
  uint64_t last_progress = 0;
  while (input_fill(input, 1)) {
    size_t values = parser->values;
    if (!parse_piece(parser, handle, input, input_offset(input) - last_progress))
      return false;
    if (parser->values > values)
      last_progress = input_offset(input);
    if (input_offset(input) - last_progress >= MAX_TOKEN_MIB * MIB) {
      error_set(error, "a string, number or gap is past the limit of %dM", MAX_TOKEN_MIB);
      return fail_at_offset(input, last_progress, error);
    }
  }
  if (parser->depth == 0 && yajl_complete_parse(handle) == yajl_status_ok)
    return true;
  error_set(error, parser->depth ? "the snapshot is cut off here; take or copy it again"
                                 : "text follows the snapshot");
  return fail_at_offset(input, input_offset(input), error);
}

// YAJL does not check that it got the memory that it asked for.
static void *resize(void *context, void *memory, size_t bytes) {
  (void)context;
  return memory_resize(memory, bytes, 1);
}

static void *take(void *context, size_t bytes) {
  return resize(context, NULL, bytes);
}

static void release(void *context, void *memory) {
  (void)context;
  free(memory);
}

bool v8_read(struct input *input, struct dump *dump, struct error *error) {
  static const yajl_callbacks callbacks = {
      .yajl_null = on_null,
      .yajl_boolean = on_boolean,
      .yajl_number = on_number,
      .yajl_string = on_string,
      .yajl_start_map = on_object,
      .yajl_map_key = on_key,
      .yajl_end_map = on_close,
      .yajl_start_array = on_array,
      .yajl_end_array = on_close,
  };
  struct parser parser = {.heap.graph = &dump->graph, .dropped = &dump->dropped, .error = error};
  parser.section = OTHER;
  parser.open[1] = json_array();
  yajl_handle handle = yajl_alloc(&callbacks, &(yajl_alloc_funcs){take, resize, release}, &parser);
  yajl_config(handle, yajl_dont_validate_strings, 1); // they are the program's, and are not kept
  bool ok = parse(&parser, handle, input);
  if (ok)
    v8_objects_finish(&parser.heap.objects, dump);
  yajl_free(handle);
  json_decref(parser.open[1]);
  free(parser.early[NODES].values);
  free(parser.early[EDGES].values);
  v8_heap_destroy(&parser.heap);
  return ok;
}
