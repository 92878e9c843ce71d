// Scans plain JSON, several times as fast as YAJL does. Plain strings have no escapes, and plain
// numbers have no fraction or exponent. Each function returns false if what it looks for does not
// come next. None says why: that is left to YAJL.
#pragma once

#include <string.h>

#include "workloads/files/json_stream.h"

struct plain {
  const uint8_t *at, *end;
};

typedef int8_t byte_vector __attribute__((vector_size(16)));

// The place of the first byte for which a comparison held, or 16. The processor is little-endian.
static inline size_t first_match(byte_vector matches) {
  uint64_t halves[2];
  memcpy(halves, &matches, sizeof halves);
  if (halves[0])
    return (size_t)__builtin_ctzll(halves[0]) / 8;
  return halves[1] ? 8 + (size_t)__builtin_ctzll(halves[1]) / 8 : 16;
}

// Skips blanks, and returns the next byte, or 0 at the end.
static inline uint8_t plain_peek(struct plain *text) {
  if (text->at<text->end && * text->at> ' ')
    return *text->at;
  text->at = skip_blanks(text->at, text->end);
  return text->at < text->end ? *text->at : 0;
}

static inline bool plain_skip(struct plain *text, uint8_t mark) {
  if (plain_peek(text) != mark)
    return false;
  text->at++;
  return true;
}

// Keys are strings too, so this leaves the token's kind alone.
static inline bool plain_string(struct plain *text, struct token *token) {
  if (!plain_skip(text, '"'))
    return false;
  const uint8_t *start = text->at;
  byte_vector bytes;
  for (size_t run = 16; run == 16; text->at += run) {
    if (text->end - text->at < 16)
      return false;
    memcpy(&bytes, text->at, sizeof bytes);
    run = first_match((bytes == '"') | (bytes == '\\') | ((bytes >= 0) & (bytes < ' ')));
  }
  *token = (struct token){token->kind, (uint32_t)(text->at - start), (const char *)start};
  return *text->at++ == '"';
}

static inline bool plain_number(struct plain *text, struct token *token) {
  const uint8_t *start = text->at, *digits = start + (*start == '-'), *at = digits;
  while (at < text->end && *at >= '0' && *at <= '9')
    at++;
  text->at = at;
  *token = (struct token){TOKEN_NUMBER, (uint32_t)(at - start), (const char *)start};
  return at > digits && (*digits != '0' || at == digits + 1);
}

static inline bool plain_literal(struct plain *text, const char *literal) {
  size_t length = strlen(literal);
  if ((size_t)(text->end - text->at) < length || memcmp(text->at, literal, length) != 0)
    return false;
  text->at += length;
  return true;
}

// Any value but a list or an object. Of 1.5 it takes the 1, so check what follows.
static inline bool plain_scalar(struct plain *text, struct token *token) {
  switch (plain_peek(text)) {
  case 0:
    return false;
  case '"':
    *token = (struct token){TOKEN_STRING};
    return plain_string(text, token);
  case 'n':
    *token = (struct token){TOKEN_NULL};
    return plain_literal(text, "null");
  case 't':
    *token = (struct token){TOKEN_TRUE};
    return plain_literal(text, "true");
  case 'f':
    *token = (struct token){TOKEN_FALSE};
    return plain_literal(text, "false");
  default:
    return plain_number(text, token);
  }
}
