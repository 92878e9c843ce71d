// The work of the child process: measuring one group.
#pragma once

#include "harness/measure/trial/trial.h"

// The child reports in lines. "B 3" says that it begins a piece of work for the group's collector
// 3, with -1 for all of them, or with -2 for the floors; "C 3 {...}" gives that collector's
// finished case.
enum { REPORT_BEGIN = 'B', REPORT_CASE = 'C', ALL_COLLECTORS = -1, THE_FLOORS = -2 };

// How many pieces of work the child begins for a case that ends well.
size_t rounds_pieces_for_a_case(const struct run_environment *environment);

// Measures the pending collectors, then ends the process. It ends early after a failed case, which
// may have damaged the memory that the others share.
_Noreturn void rounds_run(const struct run_environment *environment, const struct group *group,
                          const bool *pending, FILE *reports);

// Processes beside a group's own, for the outside libraries of a group in which some collector has
// threads. libgc fixes its number of markers for a process, and marks differently once it has
// several. The C library's malloc takes locks for ever after the first thread has started. So each
// library gets a process for each number of threads, where it runs as it would alone.
// A side process has its own fixture, is pinned to the same CPU, and takes its trials' turns on
// request. Only one of the processes works at a time.

// A piece of work for a trial. False if it stopped the trial.
typedef bool trial_work(struct trial *trial, size_t round);

size_t side_processes_needed(const struct group *group);

// `trials` has one for each of the group's collectors. Sets `side` in the pending ones that need
// it. Call it before making the fixture, whose pages a fork would leave shared and write-protected.
bool side_processes_start(struct trial *trials, const struct run_environment *environment,
                          const struct group *group, const bool *pending, struct error *error);
void side_processes_stop(struct trial *trials, size_t count);

// These two take a trial with a `side`. If its process has died, they fail the trial, which then
// has neither a side nor a fixture, and return false or NULL.
bool side_process_work(struct trial *trial, trial_work *work, size_t round);
// What case_from_trial gives there.
struct result_case *side_process_case(struct trial *trial);
