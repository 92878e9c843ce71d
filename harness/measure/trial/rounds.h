// The work of the child process: measuring one group.
#pragma once

#include "harness/measure/trial/floors/floors.h"

// The child reports in lines, each a letter and a number. The number is that of one of the group's
// collectors, or one of the two below.
enum { ALL_COLLECTORS = -1, THE_FLOORS = -2 };
enum report {
  REPORT_BEGIN = 'B',     // the child begins a piece of work, and has ended the one before
  REPORT_BEGIN_JOB = 'J', // one of its own children begins a piece, beside others
  REPORT_END_JOB = 'E',
  REPORT_READY = 'R', // its untimed work is done, and it waits until it is sent a byte
  REPORT_CASE = 'C',  // the finished case follows, as JSON
};

// A crash is noted under the collector's number, and the note after theirs is for all other work.
static inline size_t crash_note_of(const struct group *group, int collector) {
  return collector < 0 ? group->collectors.count : (size_t)collector;
}

struct reports {
  FILE *socket;
  struct crash_note *notes;
};

// How many pieces of work are begun for a case that ends well.
size_t rounds_pieces_for_a_case(const struct run_environment *environment);

// Measures the pending collectors, then ends the process. It ends early after a failed case, which
// may have damaged the memory that the others share.
_Noreturn void rounds_run(const struct run_environment *environment, const struct group *group,
                          const bool *pending, struct reports reports);

// What follows is for the parts of that work. `trials` has one for each of the group's collectors.

void report_work(struct reports reports, enum report report, int collector);

// Does the untimed work of the trials that go on, and of the floors unless they are NULL. It stops
// those that go wrong, but does not report them. Call it before the fixture takes its memory.
void trials_survey(struct trial *trials, struct floors *floors, struct reports reports);

// Processes beside a group's own, for the outside libraries of a group in which some collector has
// threads. libgc fixes its number of markers for a process, and marks differently once it has
// several. The C library's malloc takes locks for ever after the first thread has started. So each
// library gets a process for each number of threads, where it runs as it would alone.
// A side process is pinned to the same CPU, and takes its trials' turns on request. Only one of the
// processes works at a time.

// A piece of work for a trial. False if it stopped the trial.
typedef bool trial_work(struct trial *trial, size_t round);

size_t side_processes_needed(const struct group *group);

// Sets `side` in the trials that go on and need it. Call it before the fixture takes its memory,
// whose pages a fork would leave shared and write-protected.
bool side_processes_start(struct trial *trials, struct crash_note *notes, struct error *error);
void side_processes_stop(struct trial *trials, size_t count);

// These two take a trial with a `side`. If its process has died, they fail the trial, which then
// has neither a side nor a fixture, and return false or NULL.
bool side_process_work(struct trial *trial, trial_work *work, size_t round);
// What case_from_trial gives there.
struct result_case *side_process_case(struct trial *trial);
