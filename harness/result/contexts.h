// Questions about how a run was made. Texts and lists are from the pool.
#pragma once

#include "harness/result/result.h"

// "" if they are not known.
const char *context_cpu_name(const struct context *context);
const char *context_host(const struct context *context);

// The loaded file that declared a collector or workload of that name, or NULL if there is none.
const struct loaded_source *source_of_collector(const struct context *context, const char *name);
const struct loaded_source *source_of_workload(const struct context *context, const char *name);
// The loaded file with that SHA-256, or NULL.
const struct loaded_source *source_with_hash(const struct context *context, const char *sha256);

// Whether they have the same parameters, however they came by them.
bool cores_are_equal(const struct modelled_core *a, const struct modelled_core *b);
// The parameters as parts of --cache, such as "window=64,memory=300". Those that `other` shares are
// left out, unless it is NULL.
const char *core_as_parts(const struct modelled_core *core, const struct modelled_core *other);
// The run's modelled core, or that of its first part that has one. NULL if the model was not used.
const struct modelled_core *context_core(const struct context *context);
// Whether the parts of a merged result modelled different cores.
bool context_has_several_cores(const struct context *context);
