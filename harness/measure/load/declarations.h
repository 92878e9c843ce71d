// What gclab can tell about a loaded collector or workload without running it.
#pragma once

#include "collectors/runtime/collector.h"
#include "workloads/workload.h"

// Whether a new one could have this name: it must be well formed, and nobody else's.
bool collector_name_is_free(const char *name, struct error *error);
bool workload_name_is_free(const char *name, struct error *error);

// That, and whether it has every member that gclab will use.
bool collector_is_complete(const struct collector *collector, struct error *error);
bool workload_is_complete(const struct workload *workload, struct error *error);
