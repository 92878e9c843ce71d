#include "harness/measure/session/supervisor.h"

#include "base/child.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/trial/rounds.h"
#include "harness/result/result_file.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>

enum { POLL_MS = 100, READ_BYTES = 1 << 16 };

static volatile sig_atomic_t stop_signal;

static void note_signal(int number) {
  stop_signal = number;
}

void supervisor_catch_signals(void) {
  signal(SIGINT, note_signal);
  signal(SIGTERM, note_signal);
  if (signal(SIGHUP, note_signal) == SIG_IGN) // under nohup
    signal(SIGHUP, SIG_IGN);
}

int supervisor_stop_signal(void) {
  return stop_signal;
}

struct watch {
  const struct run_environment *environment;
  const struct group *group;
  struct result_case **cases;
  size_t pending_count, finished_count, pieces_begun;
  int busy_with;     // a collector, ALL_COLLECTORS or THE_FLOORS
  int64_t *spent_ns; // on each of those, from index -2
  char *unread;      // the start of a line
  size_t unread_bytes, capacity;
  const char *floors_failure; // how the child ended, if it did so while it was busy with the floors
};

static void read_report(struct watch *watch, const char *line) {
  char *rest = NULL;
  long collector = strtol(line + 1, &rest, 10);
  if (collector < THE_FLOORS || collector >= (long)watch->group->collectors.count)
    return;
  if (line[0] == REPORT_BEGIN) {
    watch->busy_with = (int)collector;
    watch->pieces_begun += collector != THE_FLOORS;
  } else if (collector >= 0 && !watch->cases[collector]) {
    watch->cases[collector] = case_from_line(rest);
    watch->finished_count += watch->cases[collector] != NULL;
  }
}

// Returns false at the end of the reports.
static bool read_reports(struct watch *watch, int pipe_end) {
  watch->unread = memory_grow(watch->unread, &watch->capacity, watch->unread_bytes + READ_BYTES, 1);
  ssize_t count = read(pipe_end, watch->unread + watch->unread_bytes, READ_BYTES);
  if (count <= 0)
    return count < 0 && errno == EINTR;
  char *line = watch->unread;
  char *end = line + watch->unread_bytes + count;
  for (char *newline; (newline = memchr(line, '\n', (size_t)(end - line))); line = newline + 1) {
    *newline = '\0';
    read_report(watch, line);
  }
  watch->unread_bytes = (size_t)(end - line);
  memmove(watch->unread, line, watch->unread_bytes);
  return true;
}

// Returns false if the child must be stopped. A long gap between polls means that the whole run was
// suspended, which counts against no case.
static bool follow(struct watch *watch, int pipe_end, struct progress *progress) {
  double timeout_ns = watch->environment->settings->timeout_s * 1e9;
  size_t pieces = watch->pending_count * rounds_pieces_for_a_case(watch->environment) + 1;
  while (!stop_signal) {
    int64_t before_ns = clock_ns();
    int ready =
        poll(&(struct pollfd){pipe_end, POLLIN}, 1, timeout_ns < POLL_MS * 1e6 ? 1 : POLL_MS);
    watch->spent_ns[watch->busy_with] +=
        (int64_t)size_min((size_t)(clock_ns() - before_ns), 5 * POLL_MS * 1000000UL);
    if ((double)watch->spent_ns[watch->busy_with] > timeout_ns)
      return false;
    if (ready > 0 && !read_reports(watch, pipe_end))
      return true;
    progress_update(progress, (double)watch->pieces_begun / (double)(pieces + 1));
  }
  return false;
}

// Ends the case that the child was busy with, or all that are left if it was busy with none. The
// floors take the blame themselves, but only once.
static void blame(struct watch *watch, struct trial *trial) {
  if (watch->busy_with == THE_FLOORS && !watch->environment->floors_failure) {
    watch->floors_failure = pool_utf8(trial->reason.message);
    return;
  }
  bool all = watch->busy_with < 0;
  if (all)
    error_prefix(&trial->reason, "while making the workload");
  for (size_t i = 0; i < watch->group->collectors.count; i++) {
    trial->choice = &watch->group->collectors.items[i];
    if (!watch->cases[i] && (all || (int)i == watch->busy_with))
      watch->cases[i] = case_from_trial(watch->group, trial);
  }
}

static void watch_child(struct watch *watch, pid_t child, int pipe_end, struct progress *progress) {
  watch->spent_ns = (int64_t *)pool_take(watch->group->collectors.count + 2, sizeof(int64_t)) + 2;
  bool ended = follow(watch, pipe_end, progress);
  if (!ended)
    kill(child, SIGKILL);
  int status = child_wait(child);
  int culprit = watch->busy_with;
  while (poll(&(struct pollfd){pipe_end, POLLIN}, 1, 0) > 0 && read_reports(watch, pipe_end))
    continue; // for cases that it finished at the last moment
  watch->busy_with = culprit;
  struct trial trial = {.status = ended ? CASE_FAILED : CASE_TIMEOUT};
  if (ended)
    child_describe_end(status, &trial.reason);
  else
    error_set(&trial.reason, "it took over %g s", watch->environment->settings->timeout_s);
  crash_explain(&trial.reason);
  if (!ended)
    error_append(&trial.reason, "; --timeout allows more");
  if (!stop_signal && (status != 0 || !ended || watch->finished_count == 0))
    blame(watch, &trial);
  free(watch->unread);
}

bool supervise_child(const struct run_environment *environment, const struct group *group,
                     struct result_case **cases, struct progress *progress, struct error *error) {
  struct watch watch = {environment, group, cases, .busy_with = ALL_COLLECTORS};
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0)
    return FAIL(error, "cannot make a pipe: %s", strerror(errno));
  bool *pending = pool_take(group->collectors.count, sizeof *pending);
  for (size_t i = 0; i < group->collectors.count; i++)
    watch.pending_count += pending[i] = !cases[i];
  crash_reset();
  pid_t child = child_start();
  if (child == 0) {
    close(ends[0]);
    crash_watch();
    rounds_run(environment, group, pending, fdopen(ends[1], "w"));
  }
  if (child < 0)
    error_set(error, "cannot start a process: %s", strerror(errno));
  close(ends[1]);
  if (child > 0)
    watch_child(&watch, child, ends[0], progress);
  close(ends[0]);
  if (!watch.floors_failure)
    return child > 0;
  struct run_environment without_floors = *environment;
  without_floors.floors_failure = watch.floors_failure;
  return supervise_child(&without_floors, group, cases, progress, error);
}
