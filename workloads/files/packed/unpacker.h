// Compressed files and archives. An unpacker reads one layer of packing from an input, and is
// itself a source of bytes, so a .tar.gz takes two.
#pragma once

#include "workloads/files/input.h"

struct unpacker {
  struct byte_source source; // the bytes of the present member
  const char *member;        // its name, or NULL if the packing holds one stream and no names

  // Moves to the first or the next file. False after the last, or after setting `problem`.
  bool (*next_member)(struct unpacker *unpacker, struct error *problem);
  void (*destroy)(struct unpacker *unpacker);
};

// Each returns NULL, and consumes nothing, unless the input starts as its kind of packing does.
struct unpacker *gzip_unpacker(struct input *packed);
struct unpacker *archive_unpacker(struct input *packed); // bzip2, xz, zstd, lz4, zip and tar
