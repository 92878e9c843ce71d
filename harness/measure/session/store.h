// Keeps a run's finished cases on disk, in time that is in proportion to their number.
// They are kept out of the session's memory too, since every child would inherit them, and would
// flush them from the caches before each phase.
#pragma once

#include "harness/result/result.h"

struct store {
  // Set these three. The result has the context, and the cases of any run that this one resumes.
  struct result result;
  const char *path;
  bool keeps_earlier; // the file has a result that is to be replaced, but is not yet

  FILE *lines; // this run's cases, as in a journal
  bool has_ok_case, has_failure;
  bool is_behind;      // the file lacks some cases
  int64_t next_due_ns; // for rewriting it
};

// Writes the file for the first time.
bool store_open(struct store *store, struct error *error);
// Saves those of the cases that are not NULL. They are the plan's, from `first_place` on.
bool store_add(struct store *store, struct result_case *const *cases, size_t first_place,
               size_t count, struct error *error);
// Gives the result all its cases, and leaves them all in the file.
bool store_close(struct store *store, struct error *error);
