#include "harness/measure/load/attempt.h"

#include "base/child.h"

#include <signal.h>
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
  if (!report)
    report = memory_shared_with_children(sizeof *report);
  *report = (struct report){0};
  crash_reset();
  pid_t child = child_start();
  if (child == 0) {
    crash_watch();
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
