#include "harness/present/plot/drawing/gnuplot.h"

#include "base/pool.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

// gnuplot's three standard streams are files in memory, so that no pipe can fill up.
enum { STREAM_COUNT = 3 };

static char *read_stream(int stream, size_t *bytes) {
  off_t end = lseek(stream, 0, SEEK_END);
  size_t size = end > 0 ? (size_t)end : 0;
  char *text = pool_take(size + 1, 1);
  ssize_t done = pread(stream, text, size, 0);
  *bytes = done > 0 ? (size_t)done : 0;
  return text;
}

static bool start(const int *streams, pid_t *child, struct error *error) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < STREAM_COUNT; i++)
    posix_spawn_file_actions_adddup2(&actions, streams[i], i);
  // gnuplot stops at the first error only if the script is named as a file.
  char program[] = "gnuplot", no_start_up_file[] = "-d", script[] = "/dev/stdin";
  char *const line[] = {program, no_start_up_file, script, NULL};
  unsetenv("GNUTERM"); // gnuplot stops if it lacks that terminal, though each script sets its own
  int cause = posix_spawnp(child, program, &actions, NULL, line, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (cause == ENOENT)
    return FAIL(error, "figures need gnuplot, which is not on the PATH; install it (on Debian and "
                       "Ubuntu: apt-get install gnuplot-nox)");
  return cause == 0 || FAIL(error, "cannot start gnuplot: %s", strerror(cause));
}

static bool finish(pid_t child, int complaints, struct error *error) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return FAIL(error, "cannot wait for gnuplot: %s", strerror(errno));
  if (WIFSIGNALED(status))
    return FAIL(error, "gnuplot was ended by a signal: %s", strsignal(WTERMSIG(status)));
  if (WEXITSTATUS(status) == 0)
    return true;
  size_t bytes = 0;
  char *text = read_stream(complaints, &bytes);
  while (bytes > 0 && text[bytes - 1] == '\n')
    text[--bytes] = '\0';
  const char *last_break = strrchr(text, '\n');
  error_set(error, "gnuplot failed (gclab needs 5.4 or later, with cairo): %s",
            last_break ? last_break + 1 : text);
  return false;
}

char *gnuplot_run(const char *script, size_t *bytes, struct error *error) {
  int streams[STREAM_COUNT];
  bool ready = true;
  for (int i = 0; i < STREAM_COUNT; i++)
    ready = (streams[i] = memfd_create("gnuplot", MFD_CLOEXEC)) >= 0 && ready;
  ready =
      ready && pwrite(streams[STDIN_FILENO], script, strlen(script), 0) == (ssize_t)strlen(script);
  if (!ready)
    error_set(error, "cannot hand gnuplot its script: %s", strerror(errno));
  pid_t child = 0;
  bool ran = ready && start(streams, &child, error) && finish(child, streams[STDERR_FILENO], error);
  char *output = ran ? read_stream(streams[STDOUT_FILENO], bytes) : NULL;
  for (int i = 0; i < STREAM_COUNT; i++)
    if (streams[i] >= 0)
      close(streams[i]);
  return output;
}

bool gnuplot_check(struct error *error) {
  size_t bytes = 0;
  return gnuplot_run("", &bytes, error) != NULL;
}
