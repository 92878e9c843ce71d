// A trial has one sample for each round, and its turn in the round fills that in. A turn is one or
// more passes, each a run with a meter of its own: one is timed, and there is one for each set of
// events that the counters can count together. The timed pass may count the first set too.
#pragma once

#include "harness/measure/trial/trial.h"

// The work of a pass. It and the passes return false if they stopped the trial.
typedef bool metered_run(struct trial *trial, const struct engine *engine, struct meter *meter);

enum { NO_COUNTERS = -1 };

// Also gives the trial its budget of turns that may be measured again.
void trial_prepare_samples(struct trial *trial);

// A sample's first pass. `pass` is one of the counter plan's, or NO_COUNTERS. A preempted run is
// repeated at once while the budget lasts, so that it stays in its round.
bool trial_time_pass(struct trial *trial, metered_run *run, int pass, struct sample *sample);
// Runs the workload for each of the counter plan's passes from `first` on, without timing it.
bool trial_count_passes(struct trial *trial, int first, bool with_children, struct sample *sample);
