// The collectors and workloads of this gclab, for code that matches the cases of results.
#pragma once

#include "harness/result/identity.h"

extern const struct catalogue built_in_catalogue;

// A collector's traits, as a result records them.
struct collector;
struct texts collector_trait_names(const struct collector *collector);

// Gives the options that were left out the defaults of a file in this source.format.
void file_settings_resolve(struct settings *settings, const char *format);
