// Questions about the modelled cores that results record. Texts and lists are from the pool.
#pragma once

#include "harness/result/result.h"

// Whether they have the same parameters, however they came by them.
bool cores_are_equal(const struct modelled_core *a, const struct modelled_core *b);

// The version of the model that it belongs to.
double core_version(const struct modelled_core *core);

// The parameters as parts of --cache, such as "window=64,memory=300". Those that `other` shares are
// left out, unless it is NULL.
const char *core_as_parts(const struct modelled_core *core, const struct modelled_core *other);

struct modelled_cores {
  LIST_OF(const struct modelled_core *);
};

// The different cores of a run. It has none without the model, and may have several if it is
// merged.
struct modelled_cores context_cores(const struct context *context);
