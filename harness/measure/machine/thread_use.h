// What the kernel's scheduler knows about one thread of this process.
#pragma once

#include "base/base.h"

#include <sys/types.h>

struct thread_use {
  int64_t cpu_ns;
  int64_t queued_ns; // ready to run, but not running; 0 if the kernel does not say
  int64_t sleeps;    // how often it has had to wait for something other than a processor
};

// The CPU time of the calling thread. It takes a system call.
int64_t own_cpu_ns(void);

// The totals since the thread started. A wait in the queue is added only once it is over.
struct thread_use thread_use_read(pid_t thread);

// Whether the thread is running, or ready to.
bool thread_is_awake(pid_t thread);
