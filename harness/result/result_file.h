// The one reader and the one writer of result files (docs/formats.md).
#pragma once

#include "harness/result/result.h"

// Reads the file and its journal, checks it against fields.c, and brings it up to date (upgrade.h).
bool result_read(const char *path, struct result *result, struct error *error);
// The same without the last step, for a result that is to be written back.
bool result_read_as_stored(const char *path, struct result *result, struct error *error);
// Writes atomically, one case a line.
bool result_write(const struct result *result, const char *path, struct error *error);

// Whether it is a plain file in the format of a result, valid or not.
bool file_holds_result(const char *path);

// A case as one line of JSON, which is how it travels from the child process to the parent.
void case_print_line(const struct result_case *entry, FILE *stream);
// NULL if the line is not a case.
struct result_case *case_from_line(const char *line);

// Brings a result of an earlier release up to date. No other file knows of releases.

// Fills in what this release would have recorded, as far as that follows from the rest.
void result_upgrade(struct result *result);

// The one rule, for every command, on whether a file may take the place of one that is there.

// A result holds measurements. All else that gclab writes is derived from one, and can be made
// again. A figure is a derived file whose name gclab chose.
enum output_kind { OUTPUT_RESULT, OUTPUT_DERIVED, OUTPUT_FIGURE };

// An empty file, or one that gclab derived, may always be replaced. Any other needs `force`, but
// even then a result gives way only to another result. A stream is never replaced, so it passes.
bool may_replace(const char *path, enum output_kind kind, bool force, struct error *error);

// gclab ends its PDF files with this comment, since nothing else tells them from cairo's others.
#define PDF_MARK "% Drawn by gclab\n"
