// What the build puts into the binary, so that it runs from any folder. See scripts/embed.
#pragma once

extern const char *const build_version;
extern const char *const build_flags;

struct embedded_file {
  const char *path; // from the project's root
  const char *text;
};

// Ends with a NULL path.
extern const struct embedded_file embedded_files[];

// NULL if there is no such file.
const char *embedded_text(const char *path);
