// The one reader and the one writer of result files (docs/formats.md).
#pragma once

#include "base/error.h"
#include "harness/result/result.h"

#include <stdio.h>

// Reads the file, checks it against fields.c, and brings it up to date (upgrade.h).
bool result_read(const char *path, struct result *result, struct error *error);
// The same without the last step, for a result that is to be written back.
bool result_read_as_stored(const char *path, struct result *result, struct error *error);
// Writes atomically, one case a line.
bool result_write(const struct result *result, const char *path, struct error *error);

// Whether it is a plain file in the format of a result, valid or not.
bool file_holds_result(const char *path);

// A case as one line of JSON, which is how it travels from the child process to the parent.
void case_print_line(const struct result_case *entry, FILE *stream);
// NULL if the line is not JSON.
struct result_case *case_from_line(const char *line);
