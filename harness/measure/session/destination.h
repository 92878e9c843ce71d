// Which file a run writes, and whether it may: a new one, a replaced one, or one to resume.
#pragma once

#include "harness/measure/session/session.h"

struct destination {
  const char *path; // may be NULL after a failure
  bool resumes;
  bool replaces_result;                // by --force
  struct result earlier;               // if it resumes
  struct core_parameters earlier_core; // likewise
};

// If the request names a file, checks that the run may write it, and claims it.
bool destination_claim(const struct session_request *request, struct error *error);
// Call it after that. `context` is the new run's.
bool destination_open(struct destination *destination, const struct session_request *request,
                      const struct context *context, struct error *error);
