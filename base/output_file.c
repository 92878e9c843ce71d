#include "base/output_file.h"

#include "base/claims.h"
#include "base/random.h"
#include "base/streams.h"
#include "base/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

// Makes the folders that lead to the last slash.
static bool create_parents(const char *path, struct error *error) {
  char *prefix = pool_format("%s", path);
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
  return made;
}

static bool write_all(int file, const char *bytes, size_t count) {
  while (file >= 0 && count > 0) {
    ssize_t done = write(file, bytes, count);
    if (done < 0 && errno != EINTR)
      return false;
    bytes += done > 0 ? done : 0;
    count -= done > 0 ? (size_t)done : 0;
  }
  return file >= 0;
}

// Closes the file, and leaves the cause of the first failure in errno.
static bool finish(int file, bool written) {
  int cause = errno;
  if (file >= 0 && close(file) != 0 && written)
    return false;
  errno = cause;
  return written;
}

static const char *folder_of(const char *path) {
  return pool_format("%.*s.", (int)(basename(path) - path), path);
}

// The file gets its name only once it is whole, so even kill -9 leaves no fragment. Not every file
// system can do this.
static bool create_whole(const char *path, const void *bytes, size_t count) {
  int file = open(folder_of(path), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  const char *handle = pool_format("/proc/self/fd/%d", file);
  return finish(file, write_all(file, bytes, count) && fsync(file) == 0 &&
                          linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0);
}

static bool create_in_place(const char *path, const void *bytes, size_t count) {
  int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  return finish(file, write_all(file, bytes, count) && fsync(file) == 0);
}

static bool write_beside(const char *path, const void *bytes, size_t count, bool keep,
                         struct error *error) {
  struct stat status;
  if (!*path)
    return FAIL(error, "the name of the file to write is empty");
  if (path[strlen(path) - 1] == '/' || (stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
    return FAIL(error, "cannot write '%s': it names a folder, not a file", path);
  if (!create_parents(path, error))
    return FAIL_IN(error, "cannot write '%s'", path);
  char real[PATH_MAX];
  const char *target = realpath(path, real) ?: path; // so that a symbolic link stays one
  char *temporary = pool_format("%s.%d.tmp", target, (int)getpid());
  unlink(temporary);
  bool written =
      (create_whole(temporary, bytes, count) || create_in_place(temporary, bytes, count)) &&
      (!keep || rename(temporary, target) == 0);
  if (!written)
    error_set(error, "cannot write '%s': %s", path, strerror(errno));
  unlink(temporary);
  return written;
}

// A copy of our own descriptor shares its position, so what the shell wrote before stays. Another
// process's can only be opened again.
static int open_stream(const char *path) {
  int descriptor = path_descriptor(path, STDOUT_FILENO);
  if (descriptor < 0)
    return open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
  fflush(NULL);
  return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static bool fail_to_write_stream(const char *path, struct error *error) {
  const char *cause = errno == EBADF ? "it is not open for writing" : strerror(errno);
  return path_is_standard_stream(path) ? FAIL(error, "cannot write to standard output: %s", cause)
                                       : FAIL(error, "cannot write '%s': %s", path, cause);
}

static bool write_printable(int terminal, const char *bytes, size_t count) {
  const char *printable = lines_printable(pool_format("%.*s", (int)count, bytes));
  return write_all(terminal, printable, strlen(printable));
}

bool file_write(const char *path, const void *bytes, size_t count, struct error *error) {
  if (!path_is_stream(path))
    return write_beside(path, bytes, count, true, error);
  int file = open_stream(path);
  bool written = file >= 0 && (isatty(file) ? write_printable : write_all)(file, bytes, count);
  return finish(file, written) || fail_to_write_stream(path, error);
}

bool file_write_stream(const char *path, struct text_stream *stream, struct error *error) {
  const char *text = text_stream_end(stream);
  return file_write(path, text, stream->bytes, error);
}

bool file_claim(const char *path, struct error *error) {
  if (path_is_stream(path))
    return true;
  char real[PATH_MAX];
  const char *target = realpath(path, real) ?: path;
  uint64_t number = 0;
  for (const char *letter = basename(target); *letter; letter++)
    number = scramble(number + (unsigned char)*letter);
  int claims = claims_open(folder_of(target));
  if (claim_is_held_elsewhere(claims, number)) {
    claims_close(claims);
    return FAIL(error, "another gclab is writing '%s'; wait for it, or choose another name", path);
  }
  claim_take(claims, number);
  claims_settle(claims);
  return true;
}

static bool is_open_for_writing(int descriptor) {
  int flags = fcntl(descriptor, F_GETFL);
  errno = EBADF;
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

bool file_can_be_written(const char *path, struct error *error) {
  if (!path_is_stream(path))
    return write_beside(path, "{}", 2, false, error);
  int descriptor = path_descriptor(path, STDOUT_FILENO);
  return (descriptor >= 0 ? is_open_for_writing(descriptor) : access(path, W_OK) == 0) ||
         fail_to_write_stream(path, error);
}

const char *path_with_ending(const char *path, const char *ending) {
  const char *name = basename(path);
  const char *dot = strrchr(name, '.');
  size_t length = dot && dot > name ? (size_t)(dot - path) : strlen(path);
  return pool_format("%.*s%s", (int)length, path, ending);
}
