// Files that are never half written: each is filled under a temporary name, then renamed.
#pragma once

#include "collectors/runtime/basics.h"
#include "collectors/runtime/error.h"

#define STANDARD_OUTPUT "/dev/stdout"

// Makes missing folders, and replaces a file that is there. On failure that file stays as it was.
// A device or a pipe, such as /dev/stdout, is written to directly.
bool file_write(const char *path, const void *bytes, size_t count, struct error *error);

// Whether file_write could succeed. Leaves no file behind.
bool file_can_be_written(const char *path, struct error *error);

// True for a device or a pipe, which can be written only once.
bool file_is_stream(const char *path);

// Keeps other gclab processes from choosing a name in the file's folder at the same moment, where
// the file system allows. It waits a few seconds at most.
int folder_lock(const char *file_path);
void folder_unlock(int lock);

// A new string: the path without its extension, then `ending`.
char *path_with_ending(const char *path, const char *ending);
