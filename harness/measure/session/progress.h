// How far a run has got, on standard error: one line that is redrawn on a terminal, and a plain
// line for each group elsewhere.
#pragma once

#include "base/basics.h"

struct progress {
  bool on_terminal;
  size_t group_number, group_count;
  const char *title;                            // printable
  double total_work, finished_work, group_work; // in any one unit
  int64_t start_ns, drawn_ns;
};

struct progress progress_create(size_t group_count, double total_work);
void progress_begin_group(struct progress *progress, const char *title, double work);
// `share` is how much of the group is done.
void progress_update(struct progress *progress, double share);
// Takes the line off the terminal, so that something else can be printed.
void progress_clear(const struct progress *progress);
