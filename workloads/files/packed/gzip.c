// gzip goes through zlib, because libarchive does not check a gzip member's checksum.
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "workloads/files/packed/unpacker.h"

struct gzip {
  struct unpacker unpacker;
  struct input *packed;
  z_stream stream;
  bool started, inside_member;
};

static bool unpack_step(struct gzip *gzip, struct error *problem) {
  struct input *packed = gzip->packed;
  z_stream *stream = &gzip->stream;
  while (!gzip->inside_member && input_fill(packed, 1) && *packed->next == 0)
    packed->next++; // bsdtar pads what it writes to a pipe with zeros
  if (!input_fill(packed, 1) && !gzip->inside_member)
    return false;
  stream->next_in = packed->next;
  stream->avail_in = (uInt)input_available(packed);
  int status = inflate(stream, Z_NO_FLUSH);
  packed->next = stream->next_in;
  gzip->inside_member = status != Z_STREAM_END;
  if (status == Z_STREAM_END) // jcmd writes a gzip member for each block
    return inflateReset(stream) == Z_OK;
  if (status == Z_OK)
    return true;
  if (status == Z_BUF_ERROR)
    error_set(problem, "the gzip data is cut off");
  else
    error_set(problem, "the gzip data is corrupt (%s)", stream->msg ? stream->msg : zError(status));
  return fail_at_offset(packed, input_offset(packed), problem);
}

static size_t unpack(struct byte_source *source, uint8_t *to, size_t room, struct error *problem) {
  struct gzip *gzip = (struct gzip *)source;
  gzip->stream.next_out = to;
  gzip->stream.avail_out = (uInt)room;
  for (bool more = true; more && gzip->stream.avail_out;)
    more = unpack_step(gzip, problem);
  return room - gzip->stream.avail_out;
}

// The members of a gzip file are pieces of one stream.
static bool next_member(struct unpacker *unpacker, struct error *problem) {
  enum { GZIP_HEADERS = 16 };
  struct gzip *gzip = (struct gzip *)unpacker;
  if (gzip->started)
    return false;
  gzip->started = true;
  return inflateInit2(&gzip->stream, MAX_WBITS + GZIP_HEADERS) == Z_OK ||
         FAIL(problem, "zlib cannot start");
}

static void destroy(struct unpacker *unpacker) {
  inflateEnd(&((struct gzip *)unpacker)->stream);
  free(unpacker);
}

struct unpacker *gzip_unpacker(struct input *packed) {
  if (!input_has(packed, 0, "\x1f\x8b", 2))
    return NULL;
  struct gzip *gzip = memory_zeroed(1, sizeof *gzip);
  *gzip = (struct gzip){{{unpack}, NULL, next_member, destroy}, packed};
  return &gzip->unpacker;
}
