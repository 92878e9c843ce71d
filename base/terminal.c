#include "base/terminal.h"

#include "base/utf8.h"

#include <sys/ioctl.h>
#include <unistd.h>

bool terminal_has_color(FILE *stream) {
  const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
  return isatty(fileno(stream)) && !(refusal && *refusal) &&
         !(terminal && strcmp(terminal, "dumb") == 0);
}

static size_t screen_length(const char *variable, size_t reported, size_t usual) {
  const char *text = getenv(variable);
  long wanted = text ? strtol(text, NULL, 10) : 0;
  return wanted > 0 ? (size_t)wanted : reported ?: usual;
}

struct screen terminal_screen(FILE *stream) {
  struct winsize window = {0};
  ioctl(fileno(stream), TIOCGWINSZ, &window);
  size_t columns = screen_length("COLUMNS", window.ws_col, 80);
  return (struct screen){size_min(size_max(columns, FEWEST_COLUMNS), MOST_COLUMNS),
                         screen_length("LINES", window.ws_row, 24)};
}

// Some of Unicode's characters reorder the text around them.
static bool may_reach_terminal(struct character character) {
  wint_t code = character.code;
  return character.columns >= 0 && !(code >= 0x202a && code <= 0x202e) &&
         !(code >= 0x2066 && code <= 0x2069);
}

static const char *spell_out(const char *text, bool keeps_lines) {
  size_t plain = 0;
  while (text[plain] >= ' ' && text[plain] <= '~')
    plain++;
  if (!text[plain])
    return text;
  char *result = pool_take(strlen(text) + 1, 4), *end = result;
  while (*text) {
    struct character character = utf8_character(text);
    if (may_reach_terminal(character) || (keeps_lines && *text == '\n'))
      end = mempcpy(end, text, character.bytes);
    else if (*text == '\n' || *text == '\t')
      end = stpcpy(end, *text == '\n' ? "\\n" : "\\t");
    else
      for (size_t i = 0; i < character.bytes; i++)
        end += sprintf(end, "\\x%02x", (unsigned char)text[i]);
    text += character.bytes;
  }
  return result;
}

const char *text_printable(const char *text) {
  return spell_out(text, false);
}

const char *lines_printable(const char *text) {
  return spell_out(text, true);
}

size_t text_columns(const char *text, size_t bytes) {
  size_t columns = 0;
  for (size_t i = 0; i < bytes;) {
    struct character character = utf8_character(text + i);
    columns += (size_t)abs(character.columns);
    i += character.bytes;
  }
  return columns;
}

static bool may_break_before(const char *text, size_t place) {
  bool in_number = text[place] >= '0' && text[place] <= '9';
  return text[place] == ' ' || (strchr(",:/", text[place - 1]) && !in_number);
}

size_t text_take_line(const char **text, size_t columns) {
  const char *start = *text;
  size_t bytes = 0, used = 0, last_break = 0;
  while (start[bytes]) {
    struct character character = utf8_character(start + bytes);
    if (bytes > 0 && may_break_before(start, bytes))
      last_break = bytes;
    used += (size_t)abs(character.columns);
    if (used > columns && bytes > 0) {
      bytes = last_break ? last_break : bytes;
      break;
    }
    bytes += character.bytes;
  }
  *text = start + bytes + strspn(start + bytes, " ");
  return bytes;
}

// Returns the number of lines. With NULL as the stream, it prints nothing.
static size_t wrap(FILE *stream, size_t columns, size_t first_indent, size_t later_indent,
                   const char *text) {
  size_t lines = 0;
  for (const char *rest = text_printable(text); *rest; lines++) {
    const char *line = rest;
    size_t indent = size_min(lines ? later_indent : first_indent, columns / 2);
    size_t bytes = text_take_line(&rest, columns - indent);
    if (stream)
      fprintf(stream, "%*s%.*s\n", (int)indent, "", (int)bytes, line);
  }
  return lines;
}

void print_wrapped(FILE *stream, size_t first_indent, size_t later_indent, const char *text) {
  wrap(stream, terminal_screen(stream).columns, first_indent, later_indent, text);
}

size_t count_wrapped(FILE *stream, size_t first_indent, size_t later_indent, const char *text) {
  return wrap(NULL, terminal_screen(stream).columns, first_indent, later_indent, text);
}

void print_heading(FILE *stream, const char *text) {
  bool has_color = terminal_has_color(stream);
  fputs(has_color ? BOLD_CODE : "", stream);
  print_wrapped(stream, 0, 0, text);
  fputs(has_color ? RESET_CODE : "", stream);
}

void print_warning(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fprintf(stderr, "gclab: warning: %s\n", text_printable(pool_vformat(format, arguments)));
  va_end(arguments);
}
