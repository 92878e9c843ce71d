#include "harness/measure/load/attempt.h"

#include "base/child.h"
#include "harness/measure/load/source_place.h"
#include "harness/measure/trial/breadcrumb.h"

#include <execinfo.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// A backtrace from a signal handler starts with the handler and the system's return path.
enum { INTERRUPTED_FRAME = 2, MOST_FRAMES = 64 };

// The child fills this in, and the parent reads it. A fork keeps addresses.
static struct report {
  bool has_finished;
  int verdict;
  struct error error;
  void *frames[MOST_FRAMES]; // where the child was when a signal ended it
  int frame_count;
} * report;

static void note_frames(int number) {
  report->frame_count = backtrace(report->frames, MOST_FRAMES);
  raise(number);
}

// The handler has a stack of its own, since the crash may be a stack overflow. A sanitizer's
// handler says more than this one, so it is left in place.
static void watch_signals(void) {
  static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGALRM};
  static char stack[128 * KIB];
  backtrace(report->frames, 1); // the first call loads a library, which a handler must not do
  sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
  struct sigaction action = {.sa_handler = note_frames, .sa_flags = SA_ONSTACK | (int)SA_RESETHAND};
  struct sigaction old;
  for (size_t i = 0; i < COUNT_OF(signals); i++)
    if (sigaction(signals[i], NULL, &old) == 0 && !(old.sa_flags & SA_SIGINFO))
      sigaction(signals[i], &action, NULL);
}

void attempt_finish(int verdict) {
  report->verdict = verdict;
  report->has_finished = true;
  fflush(NULL);
  _exit(EXIT_SUCCESS);
}

// Each frame but the interrupted one holds the address that follows a call.
static const char *place_of_death(void) {
  const char *place = NULL;
  for (int i = INTERRUPTED_FRAME; !place && i < report->frame_count && i < MOST_FRAMES; i++)
    place = source_place((const char *)report->frames[i] - (i > INTERRUPTED_FRAME));
  return place;
}

static void explain_death(int status, unsigned seconds, struct error *error) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
    error_set(error, "it did not finish in %u s", seconds);
  else
    child_describe_end(status, error);
  breadcrumb_explain(error);
  const char *place = place_of_death();
  if (place)
    error_append(error, ", at %s", place);
  if (report->frame_count == MOST_FRAMES)
    error_append(error, ", deep in a recursion that may have overflowed the stack");
}

int attempt_in_child(attempt_work *work, const void *context, unsigned seconds,
                     struct error *error) {
  if (!report)
    report = memory_shared_with_children(sizeof *report);
  *report = (struct report){0};
  breadcrumb_reset();
  pid_t child = child_start();
  if (child == 0) {
    if (source_place_has_libraries())
      watch_signals();
    alarm(seconds);
    attempt_finish(work(context, &report->error));
  }
  int status = child_wait(child);
  if (!report->has_finished) {
    explain_death(status, seconds, error);
    return ATTEMPT_DIED;
  }
  *error = report->error;
  return report->verdict;
}
