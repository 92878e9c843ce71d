// A whole run: the result document, kept on disk as its cases finish.
#pragma once

#include "harness/run/plan.h"

struct session_request {
  const struct suite *suite;
  const struct plan *plan;
  char *const *command;
  const char *path;
  size_t shard_index, shard_count; // the index counts from 1; no shards is 1 of 1
  bool resume, force;
};

bool session_owns(const struct session_request *request, const struct group *group);
bool session_fits_in_memory(const struct session_request *request, struct error *error);

// Checks that the run can be done and saved, then measures what is left of it. Sets *result as soon
// as there is one, even if this fails later. After a stop signal it succeeds with what it has.
bool session_run(const struct session_request *request, json_t **result, struct error *error);
