// A user's own C file, compiled and added to the tables of collectors and workloads. Only the flag
// --load leads here: nothing in a suite, result or graph file can make gclab compile or run code.
#pragma once

#include "harness/measure/load/compiler.h"
#include "harness/result/result.h"

struct loaded_file {
  struct source_file source;
  struct library native;
};

// The compiler prints its own messages. A file that has been loaded already is passed over.
bool load_file(const char *path, bool is_sanitized, struct error *error);

// The files in the order of their loading, and then NULL.
const struct loaded_file *loaded_file_at(size_t index);

// The file that declares the collector or workload, or NULL if that is built in.
const struct loaded_file *loaded_file_of(const struct component *component);

// The flags that load a collector or workload again, such as " --load FILE". "" if it is built in.
const char *load_flag_for(const struct component *component);

// Makes another build of the file, and has the engine that it belongs to use it from now on.
bool loaded_file_add_build(const struct loaded_file *file, enum build_kind kind,
                           struct error *error);

// For the result. ABSENT if nothing was loaded.
struct loaded_sources loaded_files_describe(void);
