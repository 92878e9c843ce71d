// The ways in which two runs may differ without the collectors being to blame. Each function that
// warns adds a sentence for each difference, unless `warnings` has that sentence already.
#pragma once

#include "harness/result/identity.h"

// The machine, the build, the settings and the environment.
void warn_of_context_differences(struct texts *warnings, const struct context *old_context,
                                 const struct context *new_context);
// The input file, the options and the hardware events.
void warn_of_case_differences(struct texts *warnings, const struct catalogue *catalogue,
                              const struct result_case *old_case,
                              const struct result_case *new_case);

bool same_cache_geometry(const struct modelled_caches *a, const struct modelled_caches *b);
// Why the model's estimates would differ between two runs of the same code with the same caches,
// and how to repeat the old run's. NULL if they would not.
const char *why_estimates_differ(const struct context *old_context,
                                 const struct context *new_context);
