// The files that a run loaded with --load.
#pragma once

#include "base/error.h"
#include "harness/result/result.h"

// The file that declared the collector or workload of that name, or NULL if there is none.
const struct loaded_source *source_of_collector(const struct context *context, const char *name);
const struct loaded_source *source_of_workload(const struct context *context, const char *name);

// The context's file with that SHA-256, or NULL.
const struct loaded_source *source_with_hash(const struct context *context, const char *sha256);

// Whether the two runs loaded the same files, in any order and under any names.
bool same_loaded_files(const struct context *a, const struct context *b, struct error *error);

// A file that both runs loaded, but which was compiled to other code in one: its headers, the
// compiler or the flags differ. NULL if there is none.
const struct loaded_source *source_built_differently(const struct context *a,
                                                     const struct context *b);
