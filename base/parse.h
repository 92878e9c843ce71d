// Names and numbers as people type them. Nothing here depends on the locale. Texts and lists
// are from the pool.
#pragma once

#include "base/error.h"
#include "base/values.h"

// Letter case does not count, and `_` stands for `-`.
bool name_equals(const char *a, const char *b);
// The one spelling of all the names that equal this one, from the pool.
const char *name_as_key(const char *name);

// The place of `text` in the NULL-terminated `names`. The error calls it an unknown `what`, and
// offers the nearest name and the whole list.
bool parse_name(const char *text, const char *const *names, const char *what, size_t *index,
                struct error *error);
// The same among a list.
bool parse_listed_name(const char *text, struct texts names, const char *what, size_t *index,
                       struct error *error);

// Up to `most` of the names that `text` may be a slip for, or a part of; the nearest first.
struct texts nearest_names(const char *text, struct texts names, size_t most);

bool parse_integer(const char *text, uint64_t minimum, uint64_t maximum, uint64_t *value,
                   struct error *error);
bool parse_real(const char *text, double minimum, double maximum, double *value,
                struct error *error);

// Bytes from "4096", "64M", "64m", "64MiB", "64 MB" or "1.5G". Every unit is a power of 1024.
bool parse_size(const char *text, size_t minimum, size_t maximum, size_t *bytes,
                struct error *error);

// "64M" where that is exact, else the plain number: text that parse_size reads back.
const char *size_as_text(size_t bytes);

// Splits at each `separator` and trims spaces. There is at least one part.
struct texts split_text(const char *text, char separator);
