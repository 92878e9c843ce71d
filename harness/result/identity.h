// Which cases of two results are the same case. Users spell one thing in many ways, so this goes by
// what the names, options and paths resolve to. These functions take plan entries as well as cases.
#pragma once

#include "base/options.h"

#include <jansson.h>

json_t *option_value_json(const struct option_spec *option, double value);
json_t *settings_json(const struct settings *settings);
// Gives the options that were left out the defaults of a file in this source.format.
void file_settings_resolve(struct settings *settings, const char *format);

// A new object with every option: what the case records, over what its spelling means today. So an
// option that an older result lacks has its default.
json_t *case_collector_options(const json_t *entry);
json_t *case_workload_options(const json_t *entry);

// Whether `text`, as typed after -c, resolves to the case's collector.
bool case_has_collector_like(const json_t *entry, const char *text);
bool cases_are_alike(const json_t *a, const json_t *b);

#define NO_MATCH SIZE_MAX

// For each of `cases`, the place among `others` of the same case, or NO_MATCH. No place is given
// twice, and the closer likeness wins: spelling, meaning, a file's place, its content. Free it.
size_t *cases_match(const json_t *cases, const json_t *others);
