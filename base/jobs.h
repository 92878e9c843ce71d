// Independent pieces of work, spread over the CPUs. Each runs in a child process, so a job may use
// any of gclab's code, none of which needs locks, and a job that crashes harms no other.
#pragma once

#include "base/child.h"

#include <stdio.h>

// How many CPUs this thread may use.
size_t usable_cpus(void);

struct job_end {
  int status;         // as waitpid gives it; 0 if the work returned
  const char *answer; // all that the work wrote, and a zero byte; it is freed after `finish`
  size_t bytes;
};

struct jobs {
  size_t count;
  size_t most_at_once; // 0 for usable_cpus()
  void *context;
  // Runs in the child. The jobs start in the order of their numbers, and each sees what `finish`
  // has done by then.
  void (*work)(void *context, size_t job, FILE *answer);
  // Runs in the parent, in the order of the jobs' numbers. False cancels the jobs that are left.
  bool (*finish)(void *context, size_t job, const struct job_end *end);
};

// Returns when no child is left, and false if the jobs were cancelled.
bool jobs_run(const struct jobs *jobs);
