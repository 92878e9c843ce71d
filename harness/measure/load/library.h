// A shared library that was built from a loaded file, and what it declares.
#pragma once

#include "base/values.h"
#include "harness/measure/load/declarations.h"

// The file's variables whose names end in _collector or _workload, in the order of their names.
struct library {
  LIST_OF(struct declaration);
};

// False if the file is missing, cut short, or no library at all.
bool library_is_whole(const char *path);

// Loads the library for the rest of the process's life.
bool library_open(const char *path, struct library *library, struct error *error);
