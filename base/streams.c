#include "base/streams.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/parse.h"

bool path_is_standard_stream(const char *path) {
  return strcmp(path, STANDARD_STREAM) == 0;
}

// The spellings are tried first, as they hold also where /proc is not mounted.
static int descriptor_in(const char *folder, const char *name) {
  uint64_t number = 0;
  if (!parse_integer(name, 0, INT_MAX, &number, &(struct error){""}))
    return NO_DESCRIPTOR;
  if (strcmp(folder, "/dev/fd/.") == 0 || strcmp(folder, "/proc/self/fd/.") == 0)
    return (int)number;
  char real[PATH_MAX], own[PATH_MAX];
  if (!realpath(folder, real) || fnmatch("/proc/[0-9]*/fd", real, 0) != 0)
    return NO_DESCRIPTOR;
  bool is_own = realpath("/proc/self", own) && strncmp(real, own, strlen(own)) == 0 &&
                real[strlen(own)] == '/';
  return is_own ? (int)number : FOREIGN_DESCRIPTOR;
}

// realpath would go one link too far, to the file behind the descriptor.
static int follow_links(const char *path, int links_left) {
  const char *name = basename(path);
  int descriptor = descriptor_in(pool_format("%.*s.", (int)(name - path), path), name);
  char target[PATH_MAX] = "";
  if (descriptor != NO_DESCRIPTOR || links_left == 0 ||
      readlink(path, target, sizeof target - 1) <= 0)
    return descriptor;
  int folder_bytes = *target == '/' ? 0 : (int)(name - path);
  return follow_links(pool_format("%.*s%s", folder_bytes, path, target), links_left - 1);
}

static FILE *reserved_output;

void standard_output_reserve(void) {
  fflush(stdout);
  reserved_output = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), "w");
  if (reserved_output)
    dup2(STDERR_FILENO, STDOUT_FILENO);
}

FILE *standard_output(void) {
  return reserved_output ?: stdout;
}

int path_descriptor(const char *path, int standard) {
  enum { MOST_LINKS = 40 }; // as in the kernel
  int descriptor = path_is_standard_stream(path) ? standard : follow_links(path, MOST_LINKS);
  return descriptor == STDOUT_FILENO ? fileno(standard_output()) : descriptor;
}

bool path_is_stream(const char *path) {
  struct stat status;
  return path_descriptor(path, STDIN_FILENO) != NO_DESCRIPTOR ||
         (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

int path_open_to_read(const char *path, struct error *error) {
  static bool standard_input_was_read;
  bool is_standard = path_is_standard_stream(path);
  if (is_standard && standard_input_was_read)
    return FAIL_WITH(-1, error, "it can be read only once; give '-' once, and files for the rest");
  standard_input_was_read |= is_standard;
  int file = is_standard ? -1 : open(path, O_RDONLY | O_CLOEXEC), cause = errno;
  int own = file < 0 ? path_descriptor(path, STDIN_FILENO) : NO_DESCRIPTOR;
  if (own >= 0) { // a socket, for one, cannot be opened by name
    file = fcntl(own, F_DUPFD_CLOEXEC, 0);
    cause = errno;
  }
  if (file < 0)
    error_set(error, "cannot open it: %s", strerror(cause));
  return file;
}

bool read_to_the_end(int file, size_t limit, char **bytes, size_t *count) {
  enum { PIECE_BYTES = 1 << 16 };
  *bytes = NULL;
  *count = 0;
  ssize_t got = 1;
  for (size_t capacity = 0; got > 0 && *count <= limit; *count += got > 0 ? (size_t)got : 0) {
    *bytes = memory_grow(*bytes, &capacity, *count + PIECE_BYTES, 1);
    got = TEMP_FAILURE_RETRY(read(file, *bytes + *count, PIECE_BYTES));
  }
  return got >= 0;
}

const char *input_name(const char *path) {
  return path_is_standard_stream(path) ? "standard input" : path;
}

bool path_is_standard_output(const char *path) {
  struct stat given, standard;
  return fstat(path_descriptor(path, STDOUT_FILENO), &given) == 0 &&
         fstat(fileno(standard_output()), &standard) == 0 && given.st_dev == standard.st_dev &&
         given.st_ino == standard.st_ino;
}
