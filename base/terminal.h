// Users' text on a terminal: it is measured in columns, wrapped, and can send no control codes.
#pragma once

#include "base/pool.h"

// Text is hard to read in longer lines, and a table cannot be set in shorter ones.
enum { FEWEST_COLUMNS = 40, MOST_COLUMNS = 120 };

struct screen {
  size_t columns, rows;
};

// The size that the variables COLUMNS and LINES give, or else the terminal's. A file or a pipe gets
// 80 columns and 24 rows.
struct screen terminal_screen(FILE *stream);

#define BOLD_CODE "\033[1m"
#define RESET_CODE "\033[0m"

// True on a terminal, unless NO_COLOR is set or TERM is "dumb".
bool terminal_has_color(FILE *stream);

// The text, with control characters and bytes that are not UTF-8 spelled as \n or \x1b.
__attribute__((returns_nonnull)) const char *text_printable(const char *text);
// The same, but line breaks stay as they are.
__attribute__((returns_nonnull)) const char *lines_printable(const char *text);

// The columns that the first `bytes` of printable text take.
size_t text_columns(const char *text, size_t bytes);

// Takes a line of at most `columns` off printable text, breaking after a space, comma, colon or
// slash if it can. Returns the line's bytes, and moves *text to the start of the next.
size_t text_take_line(const char **text, size_t columns);

// Prints any text as a paragraph, indenting its first line and the later ones as told.
void print_wrapped(FILE *stream, size_t first_indent, size_t later_indent, const char *text);
// The number of lines that it would print.
size_t count_wrapped(FILE *stream, size_t first_indent, size_t later_indent, const char *text);
// The same paragraph without indents, in bold where colour is wanted.
void print_heading(FILE *stream, const char *text);

// Prints "gclab: warning: ..." on standard error.
__attribute__((format(printf, 1, 2))) void print_warning(const char *format, ...);
