// Reading the options of a collector or workload from text.
#pragma once

#include "base/basics.h"
#include "base/error.h"
#include "gclab/parts/options.h"

#define MAX_OPTIONS GCLAB_MAX_OPTIONS
#define option_type gclab_option_type
#define OPTION_INTEGER GCLAB_OPTION_INTEGER
#define OPTION_REAL GCLAB_OPTION_REAL
#define OPTION_SIZE GCLAB_OPTION_SIZE
#define OPTION_CHOICE GCLAB_OPTION_CHOICE
#define OPTION_TEXT GCLAB_OPTION_TEXT
#define option_spec gclab_option_spec

#define TEXT_OPTION(name, summary)                                                                 \
  { name, summary, OPTION_TEXT, "", 0, 0, NULL }

const char *setting_text(const struct settings *settings, const char *name);

size_t component_option_count(const struct component *component);

// Reads "key=value:key=value", which may be empty, over the defaults.
bool settings_parse(struct settings *settings, const struct component *component, const char *text,
                    struct error *error);

// Reads "name" or "name:key=value:...", where the name is one of the NULL-terminated `components`.
bool component_parse(const char *text, const struct component *const *components, const char *what,
                     size_t *index, struct settings *settings, struct error *error);
