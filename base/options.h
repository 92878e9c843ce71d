// A collector or workload declares its name, summary and options once, as a component. Parsing,
// `list`, `--help` and the result file all read that declaration.
#pragma once

#include "base/basics.h"
#include "base/error.h"

enum { MAX_OPTIONS = 12 };

enum option_type { OPTION_INTEGER, OPTION_REAL, OPTION_SIZE, OPTION_CHOICE };

struct option_spec {
  const char *name;
  const char *summary;
  enum option_type type;
  const char *preset; // the default, as a user would type it
  double minimum, maximum;
  const char *const *choices; // NULL-terminated, in the order of the matching enum
};

#define INTEGER_OPTION(name, preset, minimum, maximum, summary)                                    \
  { name, summary, OPTION_INTEGER, preset, minimum, maximum, NULL }
#define REAL_OPTION(name, preset, minimum, maximum, summary)                                       \
  { name, summary, OPTION_REAL, preset, minimum, maximum, NULL }
#define SIZE_OPTION(name, preset, minimum, maximum, summary)                                       \
  { name, summary, OPTION_SIZE, preset, minimum, maximum, NULL }
#define CHOICE_OPTION(name, preset, choices, summary)                                              \
  { name, summary, OPTION_CHOICE, preset, 0, 0, choices }

extern const char *const switch_names[]; // "off", "on"

struct settings;

struct component {
  const char *name;
  const char *summary;
  struct option_spec options[MAX_OPTIONS]; // the unused ones have no name
  // Optional. Settles options that depend on each other or on the machine, or rejects them.
  bool (*resolve)(struct settings *settings, struct error *error);
};

// A value for each of a component's options. A choice is held as its index.
struct settings {
  const struct component *component;
  double values[MAX_OPTIONS];
  bool given[MAX_OPTIONS];
};

size_t component_option_count(const struct component *component);

// Reads "key=value:key=value", which may be empty, over the defaults.
bool settings_parse(struct settings *settings, const struct component *component, const char *text,
                    struct error *error);

// The named option must be one of the component's.
size_t setting(const struct settings *settings, const char *name);
double setting_real(const struct settings *settings, const char *name);
bool setting_given(const struct settings *settings, const char *name);
void setting_change(struct settings *settings, const char *name, size_t value);

// Reads "name" or "name:key=value:...", where the name is one of the NULL-terminated `components`.
bool component_parse(const char *text, const struct component *const *components, const char *what,
                     size_t *index, struct settings *settings, struct error *error);
