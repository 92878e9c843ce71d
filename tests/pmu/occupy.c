// occupy CPU COUNT COMMAND...: takes that many of one CPU's counters, as the NMI watchdog or
// another profiler does, and keeps them while the command runs.
#include <linux/perf_event.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(int count, char **arguments) {
  if (count < 4)
    return EXIT_FAILURE;
  struct perf_event_attr event = {.type = PERF_TYPE_HARDWARE,
                                  .size = sizeof event,
                                  .config = PERF_COUNT_HW_INSTRUCTIONS,
                                  .pinned = 1};
  long cpu = strtol(arguments[1], NULL, 10);
  for (long left = strtol(arguments[2], NULL, 10); left > 0; left--)
    if (syscall(SYS_perf_event_open, &event, -1, cpu, -1, 0) < 0) {
      perror("occupy");
      return EXIT_FAILURE;
    }
  execvp(arguments[3], arguments + 3);
  perror(arguments[3]);
  return EXIT_FAILURE;
}
