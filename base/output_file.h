// Files that are never half written: each is filled under a temporary name, then renamed.
#pragma once

#include "base/error.h"
#include "base/pool.h"

// Makes missing folders, and replaces a file that is there. On failure that file stays as it was.
// A stream, such as "-", /dev/fd/3 or a pipe, is written to where it stands. A terminal gets
// control characters spelled out.
bool file_write(const char *path, const void *bytes, size_t count, struct error *error);

// The same for all that was printed to the stream, which this ends.
bool file_write_stream(const char *path, struct text_stream *stream, struct error *error);

// Whether file_write could succeed. Leaves no file behind.
bool file_can_be_written(const char *path, struct error *error);

// Claims the name until this process ends. Fails if another gclab has done so.
bool file_claim(const char *path, struct error *error);

// The path without its extension, then `ending`.
const char *path_with_ending(const char *path, const char *ending);
