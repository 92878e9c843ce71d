// What gclab can tell about a loaded collector or workload without running it.
#pragma once

#include "collectors/runtime/collector.h"
#include "workloads/workload.h"

struct declaration {
  const struct component *about; // the first member of the collector or workload
  bool is_workload;
};

// Whether a new one could have this name: it must be well formed, and nobody else's.
bool name_is_free(const char *name, bool is_workload, struct error *error);

// Adds it to its table, if its name is free and it has every member that gclab will use.
bool declaration_add(struct declaration declaration, struct error *error);
