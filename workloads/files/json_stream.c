#include "workloads/files/json_stream.h"

#include <stdlib.h>
#include <string.h>

#include "base/json_syntax.h"
#include "base/parse.h"

static int on_text(void *stream, enum token_kind kind, const void *text, size_t length) {
  return json_stream_deliver(stream, (struct token){kind, (uint32_t)length, text});
}

static int on_key(void *stream, const unsigned char *text, size_t length) {
  return on_text(stream, TOKEN_KEY, text, length);
}

static int on_string(void *stream, const unsigned char *text, size_t length) {
  return on_text(stream, TOKEN_STRING, text, length);
}

static int on_number(void *stream, const char *text, size_t length) {
  return on_text(stream, TOKEN_NUMBER, text, length);
}

static int on_boolean(void *stream, int value) {
  return on_text(stream, value ? TOKEN_TRUE : TOKEN_FALSE, "", 0);
}

static int on_null(void *stream) {
  return on_text(stream, TOKEN_NULL, "", 0);
}

static int on_object(void *stream) {
  return on_text(stream, TOKEN_OBJECT, "", 0);
}

static int on_list(void *stream) {
  return on_text(stream, TOKEN_LIST, "", 0);
}

static int on_close(void *stream) {
  return on_text(stream, TOKEN_CLOSE, "", 0);
}

static int on_close_object(void *stream) {
  ((struct json_stream *)stream)->closed_objects++;
  return on_close(stream);
}

// YAJL does not check that it got the memory that it asked for.
static void *resize(void *context, void *memory, size_t bytes) {
  (void)context;
  return memory_resize(memory, bytes, 1);
}

static void *allocate(void *context, size_t bytes) {
  return resize(context, NULL, bytes);
}

static void release(void *context, void *memory) {
  (void)context;
  free(memory);
}

size_t json_mark_bytes(struct input *input) {
  return input_has(input, 0, UTF8_MARK, strlen(UTF8_MARK)) ? strlen(UTF8_MARK) : 0;
}

void json_stream_start(struct json_stream *stream) {
  static const yajl_callbacks callbacks = {
      .yajl_null = on_null,
      .yajl_boolean = on_boolean,
      .yajl_number = on_number,
      .yajl_string = on_string,
      .yajl_start_map = on_object,
      .yajl_map_key = on_key,
      .yajl_end_map = on_close_object,
      .yajl_start_array = on_list,
      .yajl_end_array = on_close,
  };
  stream->handle = yajl_alloc(&callbacks, &(yajl_alloc_funcs){allocate, resize, release}, stream);
  yajl_config(stream->handle, yajl_dont_validate_strings, 1);
  input_skip(stream->input, json_mark_bytes(stream->input));
}

void json_stream_destroy(struct json_stream *stream) {
  yajl_free(stream->handle);
}

static bool is_printable(char byte) {
  return byte >= ' ' && byte <= '~';
}

// YAJL stopped after `used` bytes of the text.
static void explain_syntax_error(struct json_stream *stream, const char *text, size_t used) {
  enum { SHOWN_BYTES = 20 };
  size_t start = used;
  while (start > 0 && used - start < SHOWN_BYTES && is_printable(text[start - 1]))
    start--;
  char *message = (char *)yajl_get_error(stream->handle, false, NULL, 0);
  const char *cause = json_common_slip(text, used) ?: message;
  error_set(stream->error, "not valid JSON: %.*s", (int)strcspn(cause, "\n"), cause);
  if (start < used)
    error_append(stream->error, " (near '%.*s')", (int)(used - start), text + start);
  yajl_free_error(stream->handle, (unsigned char *)message);
}

// An error may quote the text from `start` on.
static bool parse_piece(struct json_stream *stream, const uint8_t *start, size_t length) {
  struct input *input = stream->input;
  size_t tokens = stream->tokens;
  yajl_status status = yajl_parse(stream->handle, input->next, length);
  size_t used = status == yajl_status_ok ? length : yajl_get_bytes_consumed(stream->handle);
  input->next += used;
  if (status == yajl_status_error) {
    input->next += used < length && *input->next == '/'; // YAJL stops before a comment
    explain_syntax_error(stream, (const char *)start, (size_t)(input->next - start));
  }
  if (stream->tokens > tokens)
    stream->last_progress = input_offset(input);
  return status == yajl_status_ok &&
         (json_stream_unfinished(stream) < stream->most_token_bytes ||
          FAIL(stream->error, "a string, number or gap is past the limit of %s",
               size_as_text(stream->most_token_bytes)));
}

bool json_stream_parse(struct json_stream *stream, size_t length) {
  return parse_piece(stream, stream->input->next, length);
}

// YAJL gets the text up to one closing brace at a time. A brace within a string ends that, since
// YAJL would go over the string again for every piece.
bool json_stream_parse_with_shortcut(struct json_stream *stream, const uint8_t *end) {
  struct input *input = stream->input;
  const uint8_t *start = input->next;
  for (const uint8_t *brace; (brace = memchr(input->next, '}', (size_t)(end - input->next)));) {
    size_t closed_before = stream->closed_objects;
    if (!parse_piece(stream, start, (size_t)(brace + 1 - input->next)))
      return false;
    if (stream->closed_objects == closed_before)
      break;
    input->next = stream->shortcut(stream, input->next, end);
    stream->last_progress = input_offset(input);
  }
  return parse_piece(stream, start, (size_t)(end - input->next));
}

// Without the line end, YAJL would overlook a string that starts after the JSON and never ends.
bool json_stream_finish(struct json_stream *stream) {
  if (stream->depth || !stream->tokens)
    return FAIL(stream->error, "%s", stream->cut_off);
  return yajl_parse(stream->handle, (const unsigned char *)"\n", 1) == yajl_status_ok ||
         FAIL(stream->error, "not valid JSON: text follows the last bracket");
}
