// A whole run: its result, kept on disk as its cases finish.
#pragma once

#include "harness/measure/plan/plan.h"

struct session_request {
  const struct suite *suite;
  const struct plan *plan;
  char *const *command;
  const char *path;                // NULL for a dated name under results/
  size_t shard_index, shard_count; // the index counts from 1; no shards is 1 of 1
  bool resume, force;
};

bool session_owns(const struct session_request *request, const struct group *group);
// Whether this machine has the memory and the counters that the run needs.
bool session_is_possible(const struct session_request *request, struct error *error);

struct session_outcome {
  bool has_begun;    // if not, there is no result
  bool kept_earlier; // the file still holds what --force was to replace, and not this result
  struct result result;
  const char *path;
};

// Checks that the run can be done and saved, then measures what is left of it. After a stop signal
// it succeeds with what it has.
bool session_run(const struct session_request *request, struct session_outcome *outcome,
                 struct error *error);
