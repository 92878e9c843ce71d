#include "workloads/files/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "collectors/runtime/parse.h"

// Small enough to stay in the cache between the hash and the reader.
#define CHUNK_BYTES (32 * KIB)

static bool check_size(uint64_t bytes, struct error *error) {
  return bytes <= MAX_INPUT_BYTES || FAIL(error, "larger than the limit of %s for a heap dump",
                                          size_as_text(MAX_INPUT_BYTES).text);
}

// This and unpack_chunk return the bytes written: 0 at the end, or on a problem.
static size_t read_chunk(struct input *input, uint8_t *to) {
  ssize_t count = TEMP_FAILURE_RETRY(read(input->descriptor, to, CHUNK_BYTES));
  if (count < 0) {
    error_set(&input->problem, "cannot read it: %s", strerror(errno));
    return 0;
  }
  sha256_update(&input->hash, (size_t)count, to);
  input->file_bytes += (size_t)count;
  return (size_t)count;
}

static bool unpack_step(struct input *input) {
  z_stream *stream = &input->stream;
  if (!stream->avail_in) {
    stream->next_in = input->packed;
    stream->avail_in = (uInt)read_chunk(input, input->packed);
  }
  if (input->problem.message[0] || (!stream->avail_in && !input->inside_member))
    return false;
  int status = inflate(stream, Z_NO_FLUSH);
  input->inside_member = status != Z_STREAM_END;
  if (status == Z_STREAM_END) // jcmd writes a gzip member for each block
    return inflateReset(stream) == Z_OK;
  if (status == Z_BUF_ERROR)
    return FAIL(&input->problem, "offset %" PRIu64 ": the gzip data is cut off", input->file_bytes);
  return status == Z_OK ||
         FAIL(&input->problem, "offset %" PRIu64 ": the gzip data is corrupt (%s)",
              input->file_bytes - stream->avail_in, stream->msg ? stream->msg : zError(status));
}

static size_t unpack_chunk(struct input *input, uint8_t *to) {
  input->stream.next_out = to;
  input->stream.avail_out = CHUNK_BYTES;
  for (bool more = true; more && input->stream.avail_out;)
    more = unpack_step(input);
  return CHUNK_BYTES - input->stream.avail_out;
}

bool input_refill(struct input *input, size_t bytes) {
  size_t count = input_available(input);
  memmove(input->window, input->next, count);
  input->window = memory_grow(input->window, &input->window_capacity, bytes + CHUNK_BYTES, 1);
  while (count < bytes && !input->ended) {
    size_t added = (input->is_gzip ? unpack_chunk : read_chunk)(input, input->window + count);
    count += added;
    input->end_offset += added;
    input->ended =
        !added || input->problem.message[0] || !check_size(input->end_offset, &input->problem);
  }
  input->next = input->window;
  input->end = input->window + count;
  return count >= bytes;
}

// What has been read so far turns out to be packed data.
static bool start_gzip(struct input *input, struct error *error) {
  enum { GZIP_HEADERS = 16 };
  size_t count = input_available(input);
  input->packed = memory_resize(NULL, size_max(count, CHUNK_BYTES), 1);
  input->stream.next_in = memcpy(input->packed, input->next, count);
  input->stream.avail_in = (uInt)count;
  input->end = input->next;
  input->end_offset = 0;
  input->is_gzip = inflateInit2(&input->stream, MAX_WBITS + GZIP_HEADERS) == Z_OK;
  return input->is_gzip || FAIL(error, "zlib cannot start");
}

bool input_open(struct input *input, const char *path, struct error *error) {
  *input = (struct input){.descriptor = open(path, O_RDONLY | O_CLOEXEC)};
  struct stat status;
  if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0)
    return FAIL(error, "cannot open it: %s", strerror(errno));
  if (!check_size((uint64_t)status.st_size, error))
    return false;
  sha256_init(&input->hash);
  input->window = memory_grow(NULL, &input->window_capacity, 2 * CHUNK_BYTES, 1);
  input->next = input->end = input->window;
  if (input_fill(input, 2) && memcmp(input->next, "\x1f\x8b", 2) == 0)
    return start_gzip(input, error);
  return true;
}

void input_close(struct input *input) {
  if (input->is_gzip)
    inflateEnd(&input->stream);
  if (input->descriptor >= 0)
    close(input->descriptor);
  free(input->window);
  free(input->packed);
}

bool input_skip(struct input *input, uint64_t bytes) {
  while (bytes && input_fill(input, 1)) {
    size_t step = size_min(bytes, input_available(input));
    input->next += step;
    bytes -= step;
  }
  return bytes == 0;
}

struct digest input_digest(struct input *input) {
  uint8_t bytes[SHA256_DIGEST_SIZE];
  sha256_digest(&input->hash, sizeof bytes, bytes);
  struct digest digest;
  for (size_t i = 0; i < sizeof bytes; i++)
    snprintf(digest.text + 2 * i, 3, "%02x", bytes[i]);
  return digest;
}
