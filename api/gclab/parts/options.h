// A collector or workload declares its name, summary and options once, as a component. Parsing,
// `list`, `--help` and the result file all read that declaration.
#pragma once

#include "gclab/parts/basics.h"
#include "gclab/parts/error.h"

enum { GCLAB_MAX_OPTIONS = 14 };

enum gclab_option_type {
  GCLAB_OPTION_INTEGER,
  GCLAB_OPTION_REAL,
  GCLAB_OPTION_SIZE,
  GCLAB_OPTION_CHOICE,
  GCLAB_OPTION_TEXT
};

struct gclab_option_spec {
  const char *name;
  const char *summary;
  enum gclab_option_type type;
  const char *preset; // the default, as a user would type it
  double minimum, maximum;
  const char *const *choices; // NULL-terminated, in the order of the matching enum
};

#define INTEGER_OPTION(name, preset, minimum, maximum, summary)                                    \
  { name, summary, GCLAB_OPTION_INTEGER, preset, minimum, maximum, NULL }
#define REAL_OPTION(name, preset, minimum, maximum, summary)                                       \
  { name, summary, GCLAB_OPTION_REAL, preset, minimum, maximum, NULL }
#define SIZE_OPTION(name, preset, minimum, maximum, summary)                                       \
  { name, summary, GCLAB_OPTION_SIZE, preset, minimum, maximum, NULL }
#define CHOICE_OPTION(name, preset, choices, summary)                                              \
  { name, summary, GCLAB_OPTION_CHOICE, preset, 0, 0, choices }

extern const char *const switch_names[]; // "off", "on"

struct settings;

struct component {
  const char *name;
  const char *summary;
  struct gclab_option_spec options[GCLAB_MAX_OPTIONS]; // the unused ones have no name
  // Optional. Settles options that depend on each other or on the machine, or rejects them.
  bool (*resolve)(struct settings *settings, struct error *error);
};

// A value for each of a component's options. A choice is held as its index.
struct settings {
  const struct component *component;
  double values[GCLAB_MAX_OPTIONS];
  const char *texts[GCLAB_MAX_OPTIONS]; // as they were typed
  bool given[GCLAB_MAX_OPTIONS];
};

// The named option must be one of the component's.
size_t setting(const struct settings *settings, const char *name);
double setting_real(const struct settings *settings, const char *name);
bool setting_given(const struct settings *settings, const char *name);
void setting_change(struct settings *settings, const char *name, size_t value);
