#include "base/jobs.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16 };

struct job {
  pid_t child; // 0 once it has ended
  int status;
  char *answer;
  size_t bytes, capacity;
};

// A job writes its answer to a pipe, whose end also tells the parent that the job is over.
struct running {
  struct pollfd *pipes;
  struct job **jobs;
  size_t count;
};

size_t usable_cpus(void) {
  cpu_set_t cpus = {0};
  sched_getaffinity(0, sizeof cpus, &cpus);
  return size_max((size_t)CPU_COUNT(&cpus), 1);
}

static void start(const struct jobs *jobs, size_t number, struct job *job,
                  struct running *running) {
  int ends[2];
  job->status = SIGKILL; // as in child_wait, a failed start counts as killed
  if (pipe2(ends, O_CLOEXEC) != 0)
    return;
  pid_t child = child_start();
  if (child == 0) {
    jobs->work(jobs->context, number, memory_insist(fdopen(ends[1], "w")));
    _exit(fflush(NULL) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  close(ends[1]);
  if (child < 0) {
    close(ends[0]);
    return;
  }
  job->child = child;
  running->jobs[running->count] = job;
  running->pipes[running->count++] = (struct pollfd){ends[0], POLLIN};
}

static void reap(struct running *running, size_t place) {
  struct job *job = running->jobs[place];
  close(running->pipes[place].fd);
  job->status = child_wait(job->child);
  job->child = 0;
  running->pipes[place] = running->pipes[--running->count];
  running->jobs[place] = running->jobs[running->count];
}

static void read_answers(struct running *running) {
  if (poll(running->pipes, running->count, -1) <= 0)
    return;
  for (size_t place = running->count; place-- > 0;) {
    struct job *job = running->jobs[place];
    if (!running->pipes[place].revents)
      continue;
    job->answer = memory_grow(job->answer, &job->capacity, job->bytes + READ_BYTES + 1, 1);
    ssize_t count = read(running->pipes[place].fd, job->answer + job->bytes, READ_BYTES);
    job->bytes += count > 0 ? (size_t)count : 0;
    job->answer[job->bytes] = '\0';
    if (count == 0 || (count < 0 && errno != EINTR))
      reap(running, place);
  }
}

bool jobs_run(const struct jobs *jobs) {
  size_t width = size_min(jobs->most_at_once ?: usable_cpus(), jobs->count);
  struct job *all = memory_zeroed(jobs->count, sizeof *all);
  struct running running = {memory_zeroed(width, sizeof(struct pollfd)),
                            memory_zeroed(width, sizeof(struct job *))};
  bool going = true;
  size_t started = 0, finished = 0;
  while (going && finished < jobs->count) {
    struct job *next = &all[finished];
    if (finished < started && !next->child) {
      going = jobs->finish(jobs->context, finished++,
                           &(struct job_end){next->status, next->answer ?: "", next->bytes});
      free(next->answer);
    } else if (started < jobs->count && running.count < width) {
      start(jobs, started, &all[started], &running);
      started++;
    } else {
      read_answers(&running);
    }
  }
  for (; running.count > 0; reap(&running, 0))
    kill(running.jobs[0]->child, SIGKILL);
  while (finished < started)
    free(all[finished++].answer);
  free(all);
  free(running.pipes);
  free(running.jobs);
  return going;
}
