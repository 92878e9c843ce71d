#include "harness/measure/session/supervisor.h"

#include "base/child.h"
#include "harness/measure/load/attempt.h"
#include "harness/measure/trial/rounds.h"
#include "harness/result/result_file.h"

#include <poll.h>
#include <signal.h>
#include <sys/socket.h>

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
  struct run_environment environment;
  const struct group *group;
  struct result_case **cases;
  pid_t child; // 0 once it has ended
  int socket;
  struct crash_note *notes;
  size_t pending_count, finished_count, pieces_begun;
  bool is_waiting;   // for leave to begin its timed work
  int busy_with;     // a collector, ALL_COLLECTORS or THE_FLOORS
  int64_t *spent_ns; // on each of those, from index -2
  bool *is_in_job;   // likewise
  size_t job_count;  // while there are any, the child only waits for them
  char *unread;      // the start of a line
  size_t unread_bytes, capacity;
  const char *floors_failure; // how the child ended, if it did so while it was busy with the floors
};

static void read_report(struct watch *watch, const char *line) {
  char *rest = NULL;
  long collector = strtol(line + 1, &rest, 10);
  if (collector < THE_FLOORS || collector >= (long)watch->group->collectors.count)
    return;
  bool begins_job = line[0] == REPORT_BEGIN_JOB;
  if (line[0] == REPORT_BEGIN || line[0] == REPORT_READY) {
    watch->is_waiting = line[0] == REPORT_READY;
    watch->busy_with = (int)collector;
    watch->pieces_begun += collector >= 0;
  } else if (begins_job || line[0] == REPORT_END_JOB) {
    watch->job_count += (size_t)begins_job - watch->is_in_job[collector];
    watch->is_in_job[collector] = begins_job;
    watch->pieces_begun += begins_job && collector >= 0;
  } else if (collector >= 0 && !watch->cases[collector]) {
    watch->cases[collector] = case_from_line(rest);
    watch->finished_count += watch->cases[collector] != NULL;
  }
}

// Returns false at the end of the reports.
static bool read_reports(struct watch *watch) {
  watch->unread = memory_grow(watch->unread, &watch->capacity, watch->unread_bytes + READ_BYTES, 1);
  ssize_t count = read(watch->socket, watch->unread + watch->unread_bytes, READ_BYTES);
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

// Returns false if someone has used up their time, and makes that the one that the child is busy
// with.
static bool charge(struct watch *watch, int64_t ns, double timeout_ns) {
  if (watch->job_count == 0)
    return (double)(watch->spent_ns[watch->busy_with] += ns) <= timeout_ns;
  for (int i = THE_FLOORS; i < (int)watch->group->collectors.count; i++)
    if (watch->is_in_job[i] && (double)(watch->spent_ns[i] += ns) > timeout_ns) {
      watch->busy_with = i;
      return false;
    }
  return true;
}

// Until the child waits or ends. Returns false if it must be stopped. A long gap between polls
// means that the whole run was suspended, which counts against no case.
static bool follow(struct watch *watch, struct progress *progress) {
  double timeout_ns = watch->environment.settings->timeout_s * 1e9;
  size_t pieces = watch->pending_count * rounds_pieces_for_a_case(&watch->environment);
  while (!stop_signal) {
    int64_t before_ns = clock_ns();
    int ready =
        poll(&(struct pollfd){watch->socket, POLLIN}, 1, timeout_ns < POLL_MS * 1e6 ? 1 : POLL_MS);
    size_t waited_ns = size_min((size_t)(clock_ns() - before_ns), 5 * POLL_MS * 1000000UL);
    if (!charge(watch, (int64_t)waited_ns, timeout_ns))
      return false;
    if (ready > 0 && (!read_reports(watch) || watch->is_waiting))
      return true;
    if (progress)
      progress_update(progress, (double)watch->pieces_begun / (double)(pieces + 1));
  }
  return false;
}

// Ends the case that the child was busy with, or all that are left if it was busy with none. The
// floors take the blame themselves, but only once.
static void blame(struct watch *watch, struct trial *trial) {
  if (watch->busy_with == THE_FLOORS && !watch->environment.floors_failure) {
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

static void end_child(struct watch *watch, bool has_ended) {
  if (!has_ended)
    kill(watch->child, SIGKILL);
  int status = child_wait(watch->child);
  watch->child = 0;
  int culprit = watch->busy_with;
  while (poll(&(struct pollfd){watch->socket, POLLIN}, 1, 0) > 0 && read_reports(watch))
    continue; // for cases that it finished at the last moment
  watch->busy_with = culprit;
  struct trial trial = {.status = has_ended ? CASE_FAILED : CASE_TIMEOUT};
  if (has_ended)
    child_describe_end(status, &trial.reason);
  else
    error_set(&trial.reason, "it took over %g s", watch->environment.settings->timeout_s);
  crash_choose_note(watch->notes, crash_note_of(watch->group, culprit));
  crash_explain(&trial.reason);
  if (!has_ended)
    error_append(&trial.reason, "; --timeout allows more");
  if (!stop_signal && (status != 0 || !has_ended || watch->finished_count == 0))
    blame(watch, &trial);
  crash_notes_destroy(watch->notes, watch->group->collectors.count + 1);
  close(watch->socket);
  free(watch->unread);
}

struct watch *supervise_start(const struct run_environment *environment, const struct group *group,
                              struct result_case **cases, struct error *error) {
  size_t count = group->collectors.count;
  struct watch *watch = pool_take(1, sizeof *watch);
  *watch = (struct watch){*environment,
                          group,
                          cases,
                          .notes = crash_notes_create(count + 1),
                          .busy_with = ALL_COLLECTORS,
                          .spent_ns = (int64_t *)pool_take(count + 2, sizeof(int64_t)) + 2,
                          .is_in_job = (bool *)pool_take(count + 2, sizeof(bool)) + 2};
  bool *pending = pool_take(count, sizeof *pending);
  for (size_t i = 0; i < count; i++)
    watch->pending_count += pending[i] = !cases[i];
  int ends[2];
  watch->child = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? child_start() : -1;
  if (watch->child < 0) {
    error_set(error, "cannot start a process: %s", strerror(errno));
    return NULL;
  }
  if (watch->child == 0) {
    close(ends[0]);
    crash_choose_note(watch->notes, count);
    crash_watch();
    rounds_run(&watch->environment, group, pending,
               (struct reports){fdopen(ends[1], "w"), watch->notes});
  }
  close(ends[1]);
  watch->socket = ends[0];
  return watch;
}

void supervise_untimed_work(struct watch *watch, struct progress *progress) {
  bool is_well = follow(watch, progress);
  if (!is_well || !watch->is_waiting)
    end_child(watch, is_well);
}

const char *supervise_timed_work(struct watch *watch, struct progress *progress) {
  if (watch->child) {
    watch->is_waiting = false;
    send(watch->socket, "", 1, MSG_NOSIGNAL);
    end_child(watch, follow(watch, progress));
  }
  return watch->floors_failure;
}
