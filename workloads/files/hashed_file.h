// A file or a stream as a source of bytes, which are counted and hashed on the way.
#pragma once

#include "base/digest.h"
#include "workloads/files/input.h"

struct hashed_file {
  struct byte_source source;
  int descriptor;
  uint64_t bytes; // read so far
  struct sha256_ctx hash;
};

// Close the file whether or not this succeeds.
bool hashed_file_open(struct hashed_file *file, const char *path, struct error *error);
void hashed_file_close(struct hashed_file *file);

// The SHA-256 of what was read, in hexadecimal. Call it once, at the end.
struct digest hashed_file_digest(struct hashed_file *file);

// The SHA-256 of the absolute path; empty for a stream. It tells whether two runs read the same
// place, without putting the user's folders into a result.
struct digest real_path_digest(const char *path);
