// A measured phase takes next to no page faults, so these give it something known to count.
//
// SHIM_LANDMARKS     if 1, each reading of the clock adds 10^6 to every count, each reading of the
//                    counters 10^9 (once it is over), and each getrusage 10^12. A count's digits
//                    then tell which of these calls lay between its start and its stop.
// SHIM_CHILD_FAULTS  every forked child faults this many pages
#include "tests/harness/measure/counters/shim/shim.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

uint64_t landmark_total;

static void pass_landmark(uint64_t worth) {
  if (setting("SHIM_LANDMARKS", 0))
    landmark_total += worth;
}

void pass_read_landmark(void) {
  pass_landmark(1000000000);
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved names

int clock_gettime(clockid_t clock, struct timespec *now) {
  pass_landmark(1000000);
  return REAL(clock_gettime)(clock, now);
}

int getrusage(__rusage_who_t who, struct rusage *usage) {
  pass_landmark(1000000000000);
  return REAL(getrusage)(who, usage);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)

pid_t fork(void) {
  pid_t child = REAL(fork)();
  long faults = child == 0 ? setting("SHIM_CHILD_FAULTS", 0) : 0;
  if (faults == 0)
    return child;
  char *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (; faults > 0; faults--) {
    *(volatile char *)page = 1;
    madvise(page, 1, MADV_DONTNEED);
  }
  return child;
}
