// Whether two runs are parts of one: shards to merge, or a run and the one that resumes it.
#pragma once

#include "base/error.h"

#include <jansson.h>

// True if the contexts agree on all that a resume or a merge needs; their plans may be spelled
// differently. If not, the error names the first difference and both values.
bool context_same_settings(const json_t *a, const json_t *b, struct error *error);

// Takes the contexts of two such runs.
void warn_of_changed_files(const json_t *a, const json_t *b);

// What a plan entry keeps of a case's `source`; NULL if there is none.
json_t *source_identity_json(const json_t *source);

// Makes a case and its entry in the other run's plan agree, so that a result has one name for one
// thing. The case takes the plan's spelling, and the plan takes the file that was measured.
void case_join_plan(json_t *entry, json_t *plan_entry);
