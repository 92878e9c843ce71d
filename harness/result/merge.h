// Joins the parts of a sharded run.
#pragma once

#include "harness/result/identity.h"

// Makes a case and its entry in another run's plan agree, so that a result has one name for one
// thing. The case takes the plan's spelling, and the plan takes the file that was measured.
void case_join_plan(struct case_spec *measured, struct case_spec *planned);

// Takes one or more results, read from `paths`. They must have the same settings and no case in
// common. The merged result has its cases in the order and the spelling of the first part's plan,
// and may lack some. It shares memory with the parts, which are of no further use.
bool results_merge(const struct catalogue *catalogue, const struct result *parts,
                   const char *const *paths, size_t count, struct result *merged,
                   struct error *error);
