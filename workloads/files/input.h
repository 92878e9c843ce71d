// A file read once from start to end, so a pipe serves too. It is hashed on the way, and unpacked
// if it is gzip. Offsets count unpacked bytes.
#pragma once

#include <nettle/sha2.h>
#include <zlib.h>

#include "collectors/runtime/basics.h"
#include "collectors/runtime/error.h"

#define MAX_INPUT_BYTES (64 * GIB)

struct input {
  const uint8_t *next, *end; // what is in the window and not yet consumed; readers advance `next`
  uint64_t end_offset;
  uint64_t file_bytes; // read so far, as stored
  bool is_gzip;
  struct error problem; // once this is set, the input seems to end where the problem lies

  int descriptor;
  uint8_t *window, *packed;
  size_t window_capacity;
  z_stream stream;
  bool ended, inside_member;
  struct sha256_ctx hash;
};

// Call input_close whether or not this succeeds.
bool input_open(struct input *input, const char *path, struct error *error);
void input_close(struct input *input);

bool input_refill(struct input *input, size_t bytes);

static inline size_t input_available(const struct input *input) {
  return (size_t)(input->end - input->next);
}

static inline uint64_t input_offset(const struct input *input) {
  return input->end_offset - input_available(input);
}

// Makes at least `bytes` available, or else all that is left and returns false. It moves `next`.
static inline bool input_fill(struct input *input, size_t bytes) {
  return LIKELY(input_available(input) >= bytes) || input_refill(input, bytes);
}

// False if the input ends first.
bool input_skip(struct input *input, uint64_t bytes);

// The SHA-256 of the file as stored, in hexadecimal. Call it once, at the end of the input.
struct digest {
  char text[2 * SHA256_DIGEST_SIZE + 1];
};
struct digest input_digest(struct input *input);
