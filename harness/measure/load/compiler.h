// The user's C compiler, and the builds that it makes of a loaded file.
#pragma once

#include "base/digest.h"
#include "harness/measure/load/library.h"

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
