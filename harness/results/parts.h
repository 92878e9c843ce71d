// Whether two runs are parts of one: shards to merge, or a run and the one that resumes it.
#pragma once

#include "collectors/runtime/error.h"

#include <jansson.h>

// True if the contexts agree on all that a resume or a merge needs; their plans may be spelled
// differently. If not, the error names the first difference and both values.
bool context_same_settings(const json_t *a, const json_t *b, struct error *error);

// Takes the contexts of two such runs.
void warn_of_changed_files(const json_t *a, const json_t *b);

// Spells a case as an entry of the other run's plan, so that a result has one name for one thing.
void case_respell(json_t *entry, const json_t *plan_entry);
