#include "base/child.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t child_start(void) {
  fflush(NULL);
  pid_t parent = getpid();
  pid_t child = fork();
  if (child == 0) {
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
      _exit(EXIT_FAILURE);
  }
  return child;
}

int child_wait(pid_t child) {
  int status = SIGKILL;
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    continue;
  return status;
}

bool child_compute(bool (*work)(const void *question, void *answer), const void *question,
                   void *answer, size_t bytes) {
  char *shared = memory_shared_with_children(bytes + 1); // and whether the work succeeded
  pid_t child = child_start();
  if (child == 0) {
    shared[bytes] = (char)work(question, answer);
    memcpy(shared, answer, bytes);
    _exit(EXIT_SUCCESS);
  }
  bool answered = child_wait(child) == 0 && shared[bytes];
  if (answered)
    memcpy(answer, shared, bytes);
  munmap(shared, bytes + 1);
  return answered;
}

void *memory_shared_with_children(size_t bytes) {
  void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  return memory_insist(memory == MAP_FAILED ? NULL : memory);
}

void child_describe_end(int status, struct error *error) {
  if (!WIFSIGNALED(status))
    error_set(error, "its process ended with status %d", WEXITSTATUS(status));
  else if (WTERMSIG(status) == SIGKILL)
    error_set(error, "its process was killed, perhaps by the system for lack of memory");
  else
    error_set(error, "its process crashed: %s", strsignal(WTERMSIG(status)));
}
