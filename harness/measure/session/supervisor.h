// Watching a group while it is measured.
#pragma once

#include "harness/measure/trial/trial.h"

// How far a run has got, on standard error: one line that is redrawn on a terminal, and a plain
// line for each group elsewhere.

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

// Runs a group in a child process, so that a crash, a hang or a wrong heap costs one case only.

// From now on Ctrl-C, SIGTERM and SIGHUP stop the run in good order.
void supervisor_catch_signals(void);
// The signal that has asked for that, or 0.
int supervisor_stop_signal(void);

// Starts a child for the collectors whose entry in `cases` is NULL, or returns NULL. The next two
// calls fill in those that it finishes: at least one, unless a signal came or the floors failed.
struct watch *supervise_start(const struct run_environment *environment, const struct group *group,
                              struct result_case **cases, struct error *error);
// Returns once the child is idle, as it then stays. `progress` may be NULL.
void supervise_untimed_work(struct watch *watch, struct progress *progress);
// Lets it go on to its end. If the floors ended it, this returns how, and else NULL.
const char *supervise_timed_work(struct watch *watch, struct progress *progress);
