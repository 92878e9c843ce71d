// A file name or a command line may hold any bytes, but JSON and terminals take only UTF-8.
#pragma once

#include <stddef.h>
#include <wchar.h>

struct character {
  size_t bytes;
  wint_t code; // WEOF for a byte that is not UTF-8
  int columns; // on a terminal; negative if it is not printable
};

// The first character of a text that is not empty. It is read as UTF-8 whatever the user's locale,
// so that the locale changes no output.
struct character utf8_character(const char *text);

// A new string, to be freed, in which each byte that is not UTF-8 has become U+FFFD.
__attribute__((returns_nonnull)) char *utf8_repaired(const char *bytes);
