#include "base/program.h"

#include "base/child.h"
#include "base/streams.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void texts_add_words(struct texts *texts, const char *words) {
  static const char spaces[] = " \t\n";
  for (size_t length; *(words += strspn(words, spaces)); words += length) {
    length = strcspn(words, spaces);
    LIST_ADD(texts, pool_format("%.*s", (int)length, words));
  }
}

// Returns 0, or the number of the error.
static int start(struct texts command, int output, pid_t *child) {
  char **words = memory_zeroed(command.count + 1, sizeof *words);
  memcpy(words, command.items, command.count * sizeof *words);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  int cause = posix_spawnp(child, command.items[0], &actions, NULL, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  free(words);
  return cause;
}

const char *program_output(struct texts command, struct error *error) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) {
    error_set(error, "cannot make a pipe: %s", strerror(errno));
    return NULL;
  }
  pid_t child = 0;
  int cause = start(command, ends[1], &child);
  close(ends[1]);
  char *bytes = NULL;
  size_t count = 0;
  read_to_the_end(ends[0], SIZE_MAX, &bytes, &count);
  const char *output = memcpy(pool_take(count + 1, 1), bytes, count);
  free(bytes);
  close(ends[0]);
  if (cause != 0)
    error_set(error, "cannot run '%s': %s", command.items[0], strerror(cause));
  else if (child_wait(child) != 0)
    error_set(error, "'%s' failed", command.items[0]);
  else
    return output;
  return NULL;
}
