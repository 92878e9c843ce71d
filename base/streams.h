// Names that stand for an open descriptor, not for a file in a folder: "-", /dev/stdout, /dev/fd/3.
// What lies behind one belongs to whoever opened it, so it is read or written where it stands, and
// never replaced.
#pragma once

#include "base/error.h"

#include <stdio.h>

// Standard input to a reader, and standard output to a writer. A file of this name is "./-".
#define STANDARD_STREAM "-"

enum { NO_DESCRIPTOR = -1, FOREIGN_DESCRIPTOR = -2 };

bool path_is_standard_stream(const char *path);

// The descriptor of this process that the path leads to, through any symbolic links. "-" gives
// `standard`, and a path such as /proc/1234/fd/1 gives FOREIGN_DESCRIPTOR.
int path_descriptor(const char *path, int standard);

// True for any descriptor, device or pipe. These can be read or written only once.
bool path_is_stream(const char *path);

// True for standard output, and for any other descriptor that leads to the same place.
bool path_is_standard_output(const char *path);

// From now on, all that is printed to stdout goes to standard error, and only "-", /dev/stdout and
// the stream below lead to standard output. So other code cannot print into a document.
void standard_output_reserve(void);
// stdout, or what has taken its place.
FILE *standard_output(void);

// A new descriptor, or -1 with the error.
int path_open_to_read(const char *path, struct error *error);
// Sets *bytes, to be freed, and *count. It stops early once it has more than `limit`. If it returns
// false, errno has the cause.
bool read_to_the_end(int file, size_t limit, char **bytes, size_t *count);

// For messages: the path, or "standard input".
const char *input_name(const char *path);
