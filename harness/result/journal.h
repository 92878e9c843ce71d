// Rewriting a long result after each group would take time in proportion to the square of its
// length. So a run may append its latest cases to a journal beside the file, and every reader of an
// incomplete result takes them from there.
// A journal's first line names its run. Each other line is a place in the plan, and a case.
#pragma once

#include "harness/result/result.h"

void journal_print_case(size_t place, const struct result_case *entry, FILE *stream);
// Adds the cases of the lines that are left in the stream, each in place of any earlier one. All
// then go in the plan's order, and take its spelling. A line that was cut short is ignored.
void result_add_journal_lines(struct result *result, FILE *stream);

// These take the path of the result file, and never touch a file that is not a journal.

// False if the lines are not safely stored.
bool journal_append(const char *path, const struct context *context, const char *lines);
void journal_remove(const char *path);
// Does nothing unless there is a journal of the result's own run.
void journal_read(const char *path, struct result *result);
