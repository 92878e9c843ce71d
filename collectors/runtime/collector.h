// The table of collectors. What each one provides is in api/gclab/parts/collector.h.
#pragma once

#include "base/options.h"
#include "collectors/runtime/object.h"
#include "collectors/runtime/team.h"
#include "gclab/parts/collector.h"

#define collector_figure gclab_collector_figure

// From collectors/table.c, and NULL-terminated. The table has the built-in collectors, and then any
// that were loaded.
extern const struct collector *const built_in_collectors[];
extern const struct collector *const *collector_table;
void collector_table_add(const struct collector *collector);

// The option that says how many threads collect: `threads`, or libgc's `markers`. May be NULL.
const struct option_spec *collector_threads_option(const struct settings *settings);
// Its value, or 1 if there is none.
size_t collector_threads(const struct settings *settings);
// All the threads that run, the program's among them: one more than those if it is concurrent.
size_t collector_all_threads(const struct collector *collector, const struct settings *settings);

// Reads "name" or "name:key=value:...". Returns NULL on error.
const struct collector *collector_parse(const char *text, struct settings *settings,
                                        struct error *error);
