// Files that are never half written: each is filled under a temporary name, then renamed.
#pragma once

#include "base/basics.h"
#include "base/error.h"

// Makes missing folders, and replaces a file that is there. On failure that file stays as it was.
// A stream, such as "-", /dev/fd/3 or a pipe, is written to where it stands.
bool file_write(const char *path, const void *bytes, size_t count, struct error *error);

// Whether file_write could succeed. Leaves no file behind.
bool file_can_be_written(const char *path, struct error *error);

// Keeps other gclab processes from choosing a name in the file's folder at the same moment, where
// the file system allows. It waits a few seconds at most.
int folder_lock(const char *file_path);
void folder_unlock(int lock);

// A new string: the path without its extension, then `ending`.
char *path_with_ending(const char *path, const char *ending);
