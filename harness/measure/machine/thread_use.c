#include "harness/measure/machine/thread_use.h"

#include "harness/measure/machine/system_file.h"

#define THREAD_FOLDER "/proc/self/task/%d"

static int64_t cpu_clock_ns(clockid_t clock) {
  struct timespec used = {0};
  clock_gettime(clock, &used);
  return (int64_t)used.tv_sec * 1000000000 + used.tv_nsec;
}

int64_t own_cpu_ns(void) {
  return cpu_clock_ns(CLOCK_THREAD_CPUTIME_ID);
}

// This is the number that pthread_getcpuclockid gives, which needs a handle that libgc keeps to
// itself. A thread's clock is exact, whereas the process's lags by up to a tick for each thread
// that is running on another CPU.
static clockid_t clock_of(pid_t thread) {
  enum { KIND_BITS = 3, OF_ONE_THREAD = 4, SCHEDULER_TIME = 2 };
  return (clockid_t)(~(unsigned)thread << KIND_BITS | OF_ONE_THREAD | SCHEDULER_TIME);
}

// The second number in schedstat is the time in the queue.
struct thread_use thread_use_read(pid_t thread) {
  struct system_text statistics = system_line(THREAD_FOLDER "/schedstat", thread);
  struct system_text sleeps =
      system_value("voluntary_ctxt_switches", THREAD_FOLDER "/status", thread);
  return (struct thread_use){cpu_clock_ns(clock_of(thread)),
                             strtoll(statistics.text + strcspn(statistics.text, " "), NULL, 10),
                             system_number(sleeps, 0)};
}

bool thread_is_awake(pid_t thread) {
  return system_value("State", THREAD_FOLDER "/status", thread).text[0] == 'R';
}
