// From a user's C file to code that is loaded into gclab.
#pragma once

#include "base/base.h"
#include "base/digest.h"
#include "harness/measure/load/declarations.h"

// The folder that keeps the builds of loaded files, and the headers that they are compiled with.
// It is $XDG_CACHE_HOME/gclab or ~/.cache/gclab. If that cannot be used, a temporary folder stands
// in for it until gclab ends.

struct build_cache {
  const char *folder;
  // The headers come out of the binary, so they always match it. Their folder is named by a hash.
  const char *headers;
};

// NULL on failure. Later calls return the same cache.
const struct build_cache *build_cache_open(struct error *error);

// A shared library that was built from a loaded file, and what it declares.

// The file's variables whose names end in _collector or _workload, in the order of their names.
struct library {
  LIST_OF(struct declaration);
};

// False if the file is missing, cut short, or no library at all.
bool library_is_whole(const char *path);

// Loads the library for the rest of the process's life.
bool library_open(const char *path, struct library *library, struct error *error);

// The user's C compiler, and the builds that it makes of a loaded file.

struct compiler {
  const char *command; // from $CC, or else cc, gcc or clang
  const char *name;    // with its version, in the form of build_compiler
  bool is_clang;
};

// NULL if there is none. Later calls return the same compiler.
const struct compiler *compiler_find(struct error *error);

// The compiler's command, followed by these words.
struct texts compiler_command(const struct compiler *compiler, const char *words);

// The first three match gclab's own three builds. The last is for audit.c.
enum build_kind { BUILD_NATIVE, BUILD_TRACED, BUILD_BARRIER, BUILD_AUDIT };

struct source_file {
  const char *path; // which no program can take for a flag
  bool is_sanitized;
  struct digest hash;
  struct digest code_hash; // of the preprocessed text, so it covers the headers too
};

// Reads and preprocesses the file. The compiler prints its own messages.
bool source_file_read(struct source_file *file, const char *path, bool is_sanitized,
                      struct error *error);

// The flags of a build, without those that name folders.
const char *build_flags_of(const struct source_file *file, enum build_kind kind);

// Loads a build of the file, which is compiled unless the cache has it.
bool source_file_open(const struct source_file *file, enum build_kind kind, struct library *library,
                      struct error *error);

// AddressSanitizer's library must be in a process from its start, so a gclab that is to load
// sanitized code has to start again.

// Returns true if the library is there. Otherwise runs the command line anew with the library
// preloaded, and returns only if that fails.
bool sanitizer_start(char *const *line, struct error *error);
