// Two runs may be parts of one: shards to merge, or a run and the one that resumes it.
#pragma once

#include "base/error.h"
#include "harness/result/identity.h"

// True if the contexts agree on all that a resume or a merge needs; their plans may be spelled
// differently. If not, the error names the first difference and both values.
bool context_same_settings(const struct catalogue *catalogue, const struct context *a,
                           const struct context *b, struct error *error);

// Takes the contexts of two such runs.
void warn_of_changed_files(const struct context *a, const struct context *b);

// Makes a case and its entry in the other run's plan agree, so that a result has one name for one
// thing. The case takes the plan's spelling, and the plan takes the file that was measured.
void case_join_plan(struct case_spec *measured, struct case_spec *planned);
