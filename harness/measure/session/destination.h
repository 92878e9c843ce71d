// Which file a run writes, and whether it may: a new one, a replaced one, or one to resume.
#pragma once

#include "harness/measure/session/session.h"

struct destination {
  char *path; // the caller's to free; may be NULL after a failure
  bool resumes;
  struct result earlier;               // if it resumes
  struct core_parameters earlier_core; // likewise
  int lock;
};

// `context` is the new run's. Write the file before closing, so that no other run takes its name.
// Close the destination even if this fails.
bool destination_open(struct destination *destination, const struct session_request *request,
                      const struct context *context, struct error *error);
void destination_close(struct destination *destination);
