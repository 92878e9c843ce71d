// A file or a stream as a source of bytes, which are counted and hashed on the way. A large
// file is hashed by a child process meanwhile. A thread would leave malloc taking locks for ever.
#pragma once

#include "base/child.h"
#include "base/digest.h"
#include "workloads/files/input.h"

struct hashed_file {
  struct byte_source source;
  int descriptor;
  uint64_t bytes; // read so far
  struct sha256_ctx hash;
  pid_t hasher;          // above 0 while the child runs
  struct digest *digest; // shared with it
};

// Close the file whether or not this succeeds.
bool hashed_file_open(struct hashed_file *file, const char *path, struct error *error);
void hashed_file_close(struct hashed_file *file);

// Sets the digest. Call it once, when the file has been read to its end.
bool hashed_file_finish(struct hashed_file *file, struct error *error);

// The SHA-256 of the absolute path; empty for a stream. It tells whether two runs read the same
// place, without putting the user's folders into a result.
struct digest real_path_digest(const char *path);
