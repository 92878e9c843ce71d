// Runs a group in a child process, so that a crash, a hang or a wrong heap costs one case only.
#pragma once

#include "harness/measure/session/progress.h"
#include "harness/measure/trial/trial.h"

// From now on Ctrl-C, SIGTERM and SIGHUP stop the run in good order.
void supervisor_catch_signals(void);
// The signal that has asked for that, or 0.
int supervisor_stop_signal(void);

// Starts one child for the collectors whose entry in `cases` is NULL, and fills in those that it
// finishes: at least one, unless a signal came. If the floors end that child, a second one goes
// without them. False if no child could be started.
bool supervise_child(const struct run_environment *environment, const struct group *group,
                     struct result_case **cases, struct progress *progress, struct error *error);
