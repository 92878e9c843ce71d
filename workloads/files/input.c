#include "workloads/files/input.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"

// Small enough to stay in the cache between the hash and the reader.
#define CHUNK_BYTES (32 * KIB)

void input_start(struct input *input, struct byte_source *source, bool is_unpacked) {
  *input = (struct input){.source = source, .is_unpacked = is_unpacked};
  input->window = memory_grow(NULL, &input->window_capacity, 2 * CHUNK_BYTES, 1);
  input->next = input->end = input->window;
}

void input_destroy(struct input *input) {
  free(input->window);
}

bool input_check_size(uint64_t bytes, struct error *error) {
  return bytes <= MAX_INPUT_BYTES ||
         FAIL(error, "larger than the limit of %s for a heap dump", size_as_text(MAX_INPUT_BYTES));
}

bool input_refill(struct input *input, size_t bytes) {
  size_t count = input_available(input);
  memmove(input->window, input->next, count);
  input->window = memory_grow(input->window, &input->window_capacity, bytes + CHUNK_BYTES, 1);
  while (count < bytes && !input->ended) {
    size_t added =
        input->source->read(input->source, input->window + count, CHUNK_BYTES, &input->problem);
    count += added;
    input->end_offset += added;
    input->ended = !added || input->problem.message[0] ||
                   !input_check_size(input->end_offset, &input->problem);
  }
  input->next = input->window;
  input->end = input->window + count;
  return count >= bytes;
}

bool input_skip(struct input *input, uint64_t bytes) {
  while (bytes && input_fill(input, 1)) {
    size_t step = size_min(bytes, input_available(input));
    input->next += step;
    bytes -= step;
  }
  return bytes == 0;
}

bool input_has(struct input *input, size_t offset, const char *bytes, size_t count) {
  return input_fill(input, offset + count) && memcmp(input->next + offset, bytes, count) == 0;
}

char *input_printable_start(struct input *input) {
  enum { SAMPLE_BYTES = 64 * KIB };
  input_fill(input, SAMPLE_BYTES);
  size_t count = size_min(input_available(input), SAMPLE_BYTES), length = 0;
  char *text = memory_zeroed(count + 1, 1);
  for (size_t i = 0; i < count; i++)
    if (input->next[i] > ' ' && input->next[i] <= '~')
      text[length++] = (char)input->next[i];
  return text;
}

bool fail_at_offset(const struct input *input, uint64_t offset, struct error *error) {
  return FAIL_IN(error, "offset %" PRIu64 "%s", offset,
                 input->is_unpacked ? " after unpacking" : "");
}
