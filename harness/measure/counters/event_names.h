// The names that users give to --events.
#pragma once

#include "base/error.h"

// PAPI's own spelling of a preset, or NULL if the name is none.
const char *preset_named(const char *name);

// Whether it is written as perf writes a raw code: r4843.
bool is_raw_code(const char *name);

// Offers the nearest name that PAPI or libpfm4 knows on this CPU. `complaint` is libpfm4's.
void explain_unknown_event(const char *name, const char *complaint, struct error *error);
