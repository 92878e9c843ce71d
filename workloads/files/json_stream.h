// JSON of any size as a stream of tokens, through YAJL. The reader decides how much to parse at a
// time, so it may take a simple stretch of the text itself.
#pragma once

#include <yajl/yajl_parse.h>

#include "workloads/files/input.h"

enum { MAX_DEPTH = 2048, SAFE_DIGITS = 18 };

// What a number stands as if it is negative, has a fraction or is too large.
#define NOT_A_COUNT UINT64_MAX

struct token {
  enum token_kind {
    TOKEN_OBJECT,
    TOKEN_LIST,
    TOKEN_CLOSE, // of either
    TOKEN_KEY,
    TOKEN_STRING,
    TOKEN_NUMBER,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_NULL,
  } kind;
  uint32_t length;
  const char *text; // of a key, string or number; it has no final NUL, and is not checked as UTF-8
};

// The first member of a larger struct, which holds what `take` needs. Fill in the first group.
struct json_stream {
  bool (*take)(struct json_stream *stream, struct token token); // false after setting the error
  struct input *input;
  struct error *error;
  size_t most_token_bytes;
  const char *cut_off; // the error for an early end
  // Is called just after a closing brace. It may take more items of the list around that object,
  // each with the comma before it, and returns where it stopped. YAJL need not see these, since
  // they would leave it in the state that it is in.
  const uint8_t *(*shortcut)(struct json_stream *stream, const uint8_t *at, const uint8_t *end);

  size_t depth; // the lists and objects around the token; a bracket is outside its own
  size_t tokens, closed_objects;
  uint64_t last_progress; // the offset after the last piece that had a token
  yajl_handle handle;
};

// Skips a byte-order mark.
void json_stream_start(struct json_stream *stream);
void json_stream_destroy(struct json_stream *stream);

// Consumes the next `length` bytes. On failure the input stands at the fault, and the caller adds
// that place to the error.
bool json_stream_parse(struct json_stream *stream, size_t length);
// The same up to `end`, for a stream that has a shortcut.
bool json_stream_parse_with_shortcut(struct json_stream *stream, const uint8_t *end);
// Call it at the end of the input.
bool json_stream_finish(struct json_stream *stream);

// The most that a token which YAJL has begun may hold. YAJL goes over such a token again for every
// piece, so the next piece should be no shorter.
static inline size_t json_stream_unfinished(const struct json_stream *stream) {
  return input_offset(stream->input) - stream->last_progress;
}

static inline bool json_stream_deliver(struct json_stream *stream, struct token token) {
  bool opens = token.kind == TOKEN_OBJECT || token.kind == TOKEN_LIST;
  if (UNLIKELY(stream->depth == MAX_DEPTH && opens))
    return FAIL(stream->error, "lists and objects are nested past the limit of %d levels",
                MAX_DEPTH);
  stream->tokens++;
  stream->depth -= token.kind == TOKEN_CLOSE;
  bool taken = stream->take(stream, token);
  stream->depth += opens;
  return taken;
}

static inline uint64_t token_count(struct token number) {
  uint64_t value = 0;
  for (size_t i = 0; i < number.length; i++) {
    unsigned digit = (unsigned)(number.text[i] - '0');
    if (digit > 9)
      return NOT_A_COUNT;
    value = value * 10 + digit;
  }
  return number.length <= SAFE_DIGITS ? value : NOT_A_COUNT;
}

static inline const uint8_t *skip_blanks(const uint8_t *at, const uint8_t *end) {
  while (at < end && (*at == '\n' || *at == ' ' || *at == '\r' || *at == '\t'))
    at++;
  return at;
}

// The length of the UTF-8 byte-order mark that comes next, or 0.
size_t json_mark_bytes(struct input *input);
