// A window on bytes that are read once from start to end, so that a pipe serves as well as a file.
// They come from a file, or from unpacking another input.
#pragma once

#include "base/basics.h"
#include "base/error.h"

#define MAX_INPUT_BYTES (64 * GIB)

// The first member of a larger struct, which holds what `read` needs.
struct byte_source {
  // Returns how many bytes it wrote: 0 at the end, or after setting `problem`.
  size_t (*read)(struct byte_source *source, uint8_t *to, size_t room, struct error *problem);
};

struct input {
  const uint8_t *next, *end; // what is in the window and not yet consumed; readers advance `next`
  uint64_t end_offset;
  bool is_unpacked;     // so its offsets are not those of the file
  struct error problem; // once this is set, the input seems to end where the problem lies

  struct byte_source *source;
  uint8_t *window;
  size_t window_capacity;
  bool ended;
};

void input_start(struct input *input, struct byte_source *source, bool is_unpacked);
void input_destroy(struct input *input);

bool input_check_size(uint64_t bytes, struct error *error);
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

// Whether these bytes stand `offset` past `next`. It consumes nothing.
bool input_has(struct input *input, size_t offset, const char *bytes, size_t count);

// A new string: the printable ASCII characters of the input's start, without spaces. So it sees
// through byte-order marks, UTF-16 and length prefixes. It consumes nothing.
char *input_printable_start(struct input *input);

// Puts "offset N" before the error's message, and returns false.
bool fail_at_offset(const struct input *input, uint64_t offset, struct error *error);
