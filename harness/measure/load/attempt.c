#include "harness/measure/load/attempt.h"

#include "base/child.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

// The child fills this in, and the parent reads it.
static struct report {
  bool has_finished;
  int verdict;
  struct error error;
} * report;

void attempt_finish(int verdict) {
  report->verdict = verdict;
  report->has_finished = true;
  fflush(NULL);
  _exit(EXIT_SUCCESS);
}

static void explain_death(int status, unsigned seconds, struct error *error) {
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
    error_set(error, "it did not finish in %u s", seconds);
  else
    child_describe_end(status, error);
  crash_explain(error);
}

int attempt_in_child(attempt_work *work, const void *context, unsigned seconds,
                     struct error *error) {
  struct crash_note *note = crash_notes_create(1);
  report = memory_shared_with_children(sizeof *report);
  crash_choose_note(note, 0);
  pid_t child = child_start();
  if (child == 0) {
    crash_watch();
    alarm(seconds);
    attempt_finish(work(context, &report->error));
  }
  int status = child_wait(child);
  int verdict = report->has_finished ? report->verdict : ATTEMPT_DIED;
  if (report->has_finished)
    *error = report->error;
  else
    explain_death(status, seconds, error);
  munmap(report, sizeof *report);
  crash_notes_destroy(note, 1);
  return verdict;
}
