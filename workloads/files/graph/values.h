// Reads a graph file's tokens as keys and numbers, or says what is wrong with them.
#pragma once

#include <string.h>

#include "workloads/files/json_stream.h"

// Of a JSON object that is being read. A key stands as its place in a list of names.
struct keys {
  size_t last;
  unsigned seen; // a bit for each
};

static inline bool has_key(const struct keys *keys, size_t key) {
  return keys->seen >> key & 1;
}

static inline bool token_is(struct token token, const char *text) {
  return token.length == strlen(text) && memcmp(token.text, text, strlen(text)) == 0;
}

// An unknown key gets the place of the NULL that ends the names.
static inline size_t find_key(const char *const *names, struct token key) {
  size_t i = 0;
  while (names[i] && !token_is(key, names[i]))
    i++;
  return i;
}

// These two set the error and return false.
bool wrong_type(const char *expected, struct token found, struct error *error);
bool unknown_key(const char *const *names, struct token key, struct error *error);

static inline bool take_key(struct keys *keys, const char *const *names, struct token key,
                            struct error *error) {
  keys->last = find_key(names, key);
  if (!names[keys->last])
    return unknown_key(names, key, error);
  if (has_key(keys, keys->last))
    return FAIL(error, "a repeated key, \"%s\"; keep one of them", names[keys->last]);
  keys->seen |= 1U << keys->last;
  return true;
}

// False if the token is not a whole number.
bool read_whole(struct token token, long long *value);
