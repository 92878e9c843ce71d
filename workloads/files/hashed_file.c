#include "workloads/files/hashed_file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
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
  sha256_update(&file->hash, (size_t)count, to);
  file->bytes += (size_t)count;
  return (size_t)count;
}

bool hashed_file_open(struct hashed_file *file, const char *path, struct error *error) {
  *file = (struct hashed_file){{read_and_hash}, path_open_to_read(path, error)};
  sha256_init(&file->hash);
  struct stat status;
  return file->descriptor >= 0 && (fstat(file->descriptor, &status) != 0 ||
                                   input_check_size((uint64_t)status.st_size, error));
}

void hashed_file_close(struct hashed_file *file) {
  if (file->descriptor >= 0)
    close(file->descriptor);
}

struct digest hashed_file_digest(struct hashed_file *file) {
  return digest_finish(&file->hash);
}

struct digest real_path_digest(const char *path) {
  char real[PATH_MAX];
  if (path_is_stream(path) || !realpath(path, real))
    return (struct digest){""};
  return digest_of_bytes(real, strlen(real));
}
