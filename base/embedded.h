// What the build puts into the binary, so that it runs from any folder. See scripts/embed.
#pragma once

extern const char *const build_version;
extern const char *const build_flags;      // those that the user may change, such as -O2
extern const char *const build_code_flags; // the others that change the code
extern const char *const build_compiler;

struct embedded_file {
  const char *path; // from the project's root
  const char *text;
};

// Ends with a NULL path.
extern const struct embedded_file embedded_files[];

// NULL if there is no such file.
const char *embedded_text(const char *path);
