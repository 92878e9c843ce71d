#include "harness/present/plot/drawing/lettering.h"

#include "base/utf8.h"

// Beyond ASCII, the longer encodings are those of ideographs and emoji, which are broad.
static double character_width(struct character character) {
  wint_t code = character.code;
  char byte = (char)code;
  if (code >= 0x80)
    return character.columns == 0 ? 0
           : character.bytes > 3  ? 1.3
           : character.bytes > 2  ? 1.05
                                  : 0.8;
  if (code < ' ' || strchr(" !'(),-./:;I[\\]fijlrt|", byte))
    return strchr("!()[]r", byte) ? 0.41 : strchr("-ft", byte) ? 0.38 : 0.32;
  if (strchr("%@MWm", byte))
    return 1;
  return (code >= 'A' && code <= 'Z') || strchr("#&+<=>^w~", byte) ? 0.82 : 0.63;
}

static double span_width(const char *text, size_t bytes) {
  double width = 0;
  for (size_t i = 0; i < bytes; i += utf8_character(text + i).bytes)
    width += character_width(utf8_character(text + i));
  return width;
}

double text_width(const char *text) {
  return span_width(text, strlen(text));
}

// A line takes at least one character, so that wrapping always makes progress.
static size_t first_line_bytes(const char *text, double width) {
  size_t good_break = 0, poor_break = 0, end = 0;
  for (double used = 0; text[end]; end += utf8_character(text + end).bytes) {
    double next = character_width(utf8_character(text + end));
    if (end > 0 && used + next > width && text[end] != ' ')
      return good_break ? good_break : poor_break ? poor_break : end;
    used += next;
    bool follows_number = end > 0 && text[end - 1] >= '0' && text[end - 1] <= '9';
    if ((text[end] == ' ' && !follows_number) || text[end] == ':')
      good_break = end + 1;
    else if (strchr(" -/=_", text[end]))
      poor_break = end + 1;
  }
  return end;
}

struct paragraph text_wrap(const char *text, double width, size_t most_lines) {
  struct paragraph paragraph = {0};
  most_lines = size_min(most_lines, MAX_TEXT_LINES);
  while (text && *text && paragraph.count < most_lines) {
    struct text_line line = {text, first_line_bytes(text, width)};
    paragraph.is_cut = paragraph.count + 1 == most_lines && text[line.bytes];
    double ellipsis = paragraph.is_cut ? text_width("…") : 0;
    if (paragraph.is_cut)
      line.bytes = first_line_bytes(text, width - ellipsis);
    text += line.bytes;
    while (line.bytes > 0 && line.start[line.bytes - 1] == ' ')
      line.bytes--;
    paragraph.lines[paragraph.count++] = line;
    paragraph.width = fmax(paragraph.width, span_width(line.start, line.bytes) + ellipsis);
  }
  return paragraph;
}

// The length of the character at `text` if XML or a script cannot hold it, else 0.
static size_t forbidden_bytes(const char *text) {
  struct character character = utf8_character(text);
  wint_t code = character.code;
  bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0);
  return is_control || code == 0xFFFE || code == 0xFFFF ? character.bytes : 0;
}

void gnuplot_write_string(FILE *out, const char *text, size_t bytes) {
  fputc('"', out);
  bool after_escape = false; // gnuplot may take a fourth digit into an octal escape
  for (size_t i = 0; i < bytes; i++) {
    size_t forbidden = forbidden_bytes(text + i);
    char byte = (char)(forbidden ? ' ' : text[i]);
    i += forbidden ? forbidden - 1 : 0;
    after_escape = strchr("\"'`\\@#;{}$", byte) || (after_escape && byte >= '0' && byte <= '9');
    if (after_escape)
      fprintf(out, "\\%03o", (unsigned)byte);
    else
      fputc(byte, out);
    // The SVG terminal lets these two through, and XML forbids them. A word joiner is invisible.
    if (strncmp(text + i, "&#x", 3) == 0 || strncmp(text + i, "]]>", 3) == 0)
      fputs("\u2060", out);
  }
  fputc('"', out);
}

void paragraph_write_line(FILE *out, const struct paragraph *paragraph, size_t index, double x,
                          double y, const char *options) {
  fputs("set label ", out);
  gnuplot_write_string(out, paragraph->lines[index].start, paragraph->lines[index].bytes);
  fprintf(out, "%s at screen across(%.1f), down(%.1f) %s\n",
          paragraph->is_cut && index + 1 == paragraph->count ? ".\"…\"" : "", x, y, options);
}
