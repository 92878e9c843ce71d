#include "workloads/files/hashed_file.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/streams.h"

static size_t read_and_hash(struct byte_source *source, uint8_t *to, size_t room,
                            struct error *problem) {
  struct hashed_file *file = (struct hashed_file *)source;
  ssize_t count = TEMP_FAILURE_RETRY(read(file->descriptor, to, room));
  if (count < 0) {
    error_set(problem, "cannot read it: %s", strerror(errno));
    return 0;
  }
  if (file->hasher <= 0)
    sha256_update(&file->hash, (size_t)count, to);
  file->bytes += (size_t)count;
  return (size_t)count;
}

static void start_hasher(struct hashed_file *file) {
  off_t offset = lseek(file->descriptor, 0, SEEK_CUR); // standard input may be partly read
  file->hasher = child_start();
  if (file->hasher != 0)
    return;
  uint8_t chunk[32 * KIB];
  ssize_t count = 0;
  for (; (count = pread(file->descriptor, chunk, sizeof chunk, offset)) > 0; offset += count)
    sha256_update(&file->hash, (size_t)count, chunk);
  if (count == 0)
    *file->digest = digest_finish(&file->hash);
  _exit(EXIT_SUCCESS);
}

bool hashed_file_open(struct hashed_file *file, const char *path, struct error *error) {
  *file = (struct hashed_file){{read_and_hash},
                               path_open_to_read(path, error),
                               .digest = memory_shared_with_children(sizeof *file->digest)};
  sha256_init(&file->hash);
  struct stat status = {0};
  if (file->descriptor < 0 ||
      (fstat(file->descriptor, &status) == 0 && !input_check_size((uint64_t)status.st_size, error)))
    return false;
  if (S_ISREG(status.st_mode) && (size_t)status.st_size >= 2 * MIB)
    start_hasher(file);
  return true;
}

void hashed_file_close(struct hashed_file *file) {
  if (file->hasher > 0) {
    kill(file->hasher, SIGKILL);
    child_wait(file->hasher);
  }
  munmap(file->digest, sizeof *file->digest);
  if (file->descriptor >= 0)
    close(file->descriptor);
}

bool hashed_file_finish(struct hashed_file *file, struct error *error) {
  if (file->hasher > 0)
    child_wait(file->hasher);
  else
    *file->digest = digest_finish(&file->hash);
  file->hasher = 0;
  return *file->digest->text || FAIL(error, "the process that was to hash it failed");
}

struct digest real_path_digest(const char *path) {
  char real[PATH_MAX];
  if (path_is_stream(path) || !realpath(path, real))
    return (struct digest){""};
  return digest_of_bytes(real, strlen(real));
}
