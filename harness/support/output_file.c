#include "harness/support/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Makes the folders that lead to the last slash.
static bool create_parents(const char *path, struct error *error) {
  char *prefix = text_format("%s", path);
  bool made = true;
  for (char *slash = prefix + (*prefix != '\0'); made && (slash = strchr(slash, '/'));
       *slash++ = '/') {
    *slash = '\0';
    struct stat status;
    if (stat(prefix, &status) == 0)
      made = S_ISDIR(status.st_mode) || FAIL(error, "'%s' is not a folder", prefix);
    else if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
      made = FAIL(error, "cannot make the folder '%s': %s", prefix, strerror(errno));
  }
  free(prefix);
  return made;
}

bool folder_create(const char *path, struct error *error) {
  char *inside = text_format("%s/", path);
  bool made = create_parents(inside, error);
  free(inside);
  return made;
}

bool file_is_stream(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool write_and_close(int file, const char *bytes, size_t count, bool sync) {
  if (file < 0)
    return false;
  bool written = true;
  while (written && count > 0) {
    ssize_t done = write(file, bytes, count);
    written = done > 0 || errno == EINTR;
    bytes += done > 0 ? done : 0;
    count -= done > 0 ? (size_t)done : 0;
  }
  written = written && (!sync || fsync(file) == 0);
  int cause = errno;
  if (close(file) != 0)
    return false;
  errno = cause;
  return written;
}

static bool write_beside(const char *path, const void *bytes, size_t count, bool keep,
                         struct error *error) {
  struct stat status;
  if (!*path || path[strlen(path) - 1] == '/' ||
      (stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
    return FAIL(error, "cannot write '%s': it names a folder, not a file", path);
  if (!create_parents(path, error))
    return FAIL_IN(error, "cannot write '%s'", path);
  char *linked = realpath(path, NULL); // so that a symbolic link stays one
  char *temporary = text_format("%s.%d.tmp", linked ? linked : path, (int)getpid());
  unlink(temporary);
  int file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  bool written = write_and_close(file, bytes, count, keep) &&
                 (!keep || rename(temporary, linked ? linked : path) == 0);
  if (!written)
    error_set(error, "cannot write '%s': %s", path, strerror(errno));
  unlink(temporary);
  free(temporary);
  free(linked);
  return written;
}

bool file_write(const char *path, const void *bytes, size_t count, struct error *error) {
  if (!file_is_stream(path))
    return write_beside(path, bytes, count, true, error);
  return write_and_close(open(path, O_WRONLY | O_CLOEXEC), bytes, count, false) ||
         FAIL(error, "cannot write '%s': %s", path, strerror(errno));
}

bool file_can_be_written(const char *path, struct error *error) {
  if (!file_is_stream(path))
    return write_beside(path, "{}", 2, false, error);
  return access(path, W_OK) == 0 || FAIL(error, "cannot write '%s': %s", path, strerror(errno));
}

char *path_with_ending(const char *path, const char *ending) {
  const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  const char *dot = strrchr(name, '.');
  size_t length = dot && dot > name ? (size_t)(dot - path) : strlen(path);
  return text_format("%.*s%s", (int)length, path, ending);
}
