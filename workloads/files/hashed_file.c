#include "workloads/files/hashed_file.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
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

static struct digest digest_of(struct sha256_ctx *hash) {
  uint8_t bytes[SHA256_DIGEST_SIZE];
  sha256_digest(hash, sizeof bytes, bytes);
  struct digest digest;
  for (size_t i = 0; i < sizeof bytes; i++)
    snprintf(digest.text + 2 * i, 3, "%02x", bytes[i]);
  return digest;
}

struct digest hashed_file_digest(struct hashed_file *file) {
  return digest_of(&file->hash);
}

struct digest real_path_digest(const char *path) {
  char real[PATH_MAX];
  if (path_is_stream(path) || !realpath(path, real))
    return (struct digest){""};
  struct sha256_ctx hash;
  sha256_init(&hash);
  sha256_update(&hash, strlen(real), (const uint8_t *)real);
  return digest_of(&hash);
}
