// What to run, still as text: a suite file with the command line's flags laid over it. Each value
// remembers where it came from, so that an error can say so. A suite lives in the pool.
#pragma once

#include "base/base.h"

enum suite_key {
  SUITE_NAME,
  SUITE_SUMMARY,
  SUITE_PAPERS,
  SUITE_LABEL,
  SUITE_COLLECTORS,
  SUITE_WORKLOADS,
  SUITE_SIZES,
  SUITE_HEAPS,
  SUITE_HEAP_FACTORS,
  SUITE_MIN_HEAP,
  SUITE_REPEAT,
  SUITE_SEED,
  SUITE_COUNTERS,
  SUITE_EVENTS,
  SUITE_CACHE,
  SUITE_CACHE_STATE,
  SUITE_HUGE_PAGES,
  SUITE_CURVES,
  SUITE_TIMEOUT,
  SUITE_KEY_COUNT,
};

struct suite_value {
  LIST_OF(const char *);
  const char *origin; // such as "--size" or "my.json: sizes"; NULL if the key was not given
  bool from_flag;
};

struct suite {
  struct suite_value values[SUITE_KEY_COUNT];
  struct suite *entries; // the file's workloads, each with whatever it sets for itself
  size_t entry_count;
  const char *folder; // of the file, or NULL
};

// The names of the built-in suites, NULL-terminated.
const char *const *suite_names(void);

// Reads a built-in suite or a file.
bool suite_load(struct suite *suite, const char *name_or_path, struct error *error);

// Adds a flag's value, splitting a list at its commas. The first use of a key drops the file's
// value.
void suite_add_flag(struct suite *suite, enum suite_key key, const char *flag, const char *text);

// Puts the value's origin in front of the error's message, and returns false.
bool suite_blame(const struct suite_value *value, struct error *error);

// The flag that sets the key, or NULL.
const char *suite_flag_name(enum suite_key key);

// The key's only value, or `otherwise`.
const char *suite_text(const struct suite *suite, enum suite_key key, const char *otherwise);
