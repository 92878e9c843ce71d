// A shared library that was built from a loaded file, and what it declares.
#pragma once

#include "base/values.h"
#include "collectors/runtime/collector.h"
#include "workloads/workload.h"

// The file's variables whose names end in _collector and _workload, in the order of their names.
struct library {
  struct {
    LIST_OF(const struct collector *);
  } collectors;
  struct {
    LIST_OF(const struct workload *);
  } workloads;
};

// False if the file is missing, cut short, or no library at all.
bool library_is_whole(const char *path);

// Loads the library for the rest of the process's life.
bool library_open(const char *path, struct library *library, struct error *error);
