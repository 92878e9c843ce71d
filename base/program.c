#include "base/program.h"

#include "base/child.h"

#include <errno.h>
#include <spawn.h>
#include <sys/mman.h>
#include <unistd.h>

void texts_add_words(struct texts *texts, const char *words) {
  static const char spaces[] = " \t\n";
  for (size_t length; *(words += strspn(words, spaces)); words += length) {
    length = strcspn(words, spaces);
    LIST_ADD(texts, pool_format("%.*s", (int)length, words));
  }
}

static char *read_back(int file, size_t *bytes) {
  off_t end = lseek(file, 0, SEEK_END);
  char *text = pool_take(end > 0 ? (size_t)end + 1 : 1, 1);
  ssize_t done = end > 0 ? pread(file, text, (size_t)end, 0) : 0;
  *bytes = done > 0 ? (size_t)done : 0;
  return text;
}

// Its standard streams are files in memory, so that no pipe can fill up.
struct program_end program_execute(struct texts command, const char *input, bool keeps_errors) {
  int files[] = {-1, -1, -1};
  struct program_end end = {0};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i <= (keeps_errors ? STDERR_FILENO : STDOUT_FILENO) && !end.refusal; i++)
    end.refusal = (files[i] = memfd_create("stream", MFD_CLOEXEC)) < 0
                      ? errno
                      : posix_spawn_file_actions_adddup2(&actions, files[i], i);
  if (!end.refusal && pwrite(files[STDIN_FILENO], input, strlen(input), 0) < (ssize_t)strlen(input))
    end.refusal = errno ?: EFBIG;
  LIST_ADD(&command, NULL);
  pid_t child = 0;
  end.refusal = end.refusal
                    ?: posix_spawnp(&child, command.items[0], &actions, NULL,
                                    (char **)command.items, environ);
  posix_spawn_file_actions_destroy(&actions);
  end.status = child_wait(child);
  end.output = read_back(files[STDOUT_FILENO], &end.output_bytes);
  end.errors = read_back(files[STDERR_FILENO], &(size_t){0});
  for (size_t i = 0; i < COUNT_OF(files) && files[i] >= 0; i++)
    close(files[i]);
  return end;
}

const char *program_output(struct texts command, struct error *error) {
  struct program_end end = program_execute(command, "", false);
  if (end.refusal)
    error_set(error, "cannot run '%s': %s", command.items[0], strerror(end.refusal));
  else if (end.status != 0)
    error_set(error, "'%s' failed", command.items[0]);
  return end.status == 0 ? end.output : NULL;
}
