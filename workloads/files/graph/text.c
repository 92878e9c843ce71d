#include "workloads/files/graph/text.h"

#include <iconv.h>
#include <string.h>
#include <strings.h>

#include "base/json_syntax.h"
#include "base/utf8.h"
#include "workloads/files/graph/plain.h"

enum { LONGEST_CHARACTER = sizeof "\\ud83d\\ude00" - 1 };

struct place {
  size_t line, column; // of the last character that was passed
};

// Whether this is a \uD... escape, with one of these as its second digit.
static bool is_escape(const char *text, const char *second_digits) {
  return strncasecmp(text, "\\ud", 3) == 0 && text[3] && strchr(second_digits, text[3]);
}

// Gives the length of the character or escape at `at`, or returns what is wrong with it. YAJL lets
// all of these faults pass, and would make one id of two that differ in half a surrogate pair.
static const char *check_character(const uint8_t *at, const uint8_t *end, size_t *bytes) {
  static const char high[] = "89abAB", low[] = "cdefCDEF";
  char text[LONGEST_CHARACTER + 1] = "";
  memcpy(text, at, size_min((size_t)(end - at), LONGEST_CHARACTER));
  *bytes = 1;
  if (*at >= 0x80) {
    struct character character = utf8_character(text);
    *bytes = character.bytes;
    return character.code == WEOF ? JSON_NOT_UTF8 : NULL;
  }
  if (*at != '\\')
    return "not valid JSON: a control character";
  if (text[1] == '\\')
    *bytes = 2;
  else if (is_escape(text, high) && is_escape(text + 6, low))
    *bytes = 7; // so the second half is not seen as an escape
  else if (is_escape(text, high) || is_escape(text, low))
    return "not valid JSON: an escape for half of a surrogate pair";
  return strncmp(text, "\\u0000", 6) == 0 ? JSON_NULL_CHARACTER : NULL;
}

// How many of the next 16 bytes are printable ASCII, up to the first that is not or is a backslash.
// Bytes past ASCII are negative here.
static size_t count_ordinary(const uint8_t *at) {
  byte_vector bytes;
  memcpy(&bytes, at, sizeof bytes);
  return first_match((bytes < ' ') | (bytes == '\\'));
}

// Moves *next and the place over the characters that start before `stop`, or returns a fault.
static const char *pass_text(const uint8_t **next, const uint8_t *stop, const uint8_t *end,
                             struct place *place) {
  const uint8_t *at = *next;
  const char *fault = NULL;
  struct place here = *place;
  while (at < stop && !fault) {
    for (size_t run = 16; run == 16 && stop - at > 16; at += run, here.column += run)
      run = count_ordinary(at);
    size_t bytes = 1;
    if ((*at < ' ' && skip_blanks(at, at + 1) == at) || *at >= 0x80 || *at == '\\')
      fault = check_character(at, end, &bytes);
    here.column += *at == '\\' ? bytes : 1;
    if (*at == '\n')
      here = (struct place){here.line + 1, 0};
    at += fault ? 0 : bytes;
  }
  *next = at;
  *place = here;
  return fault;
}

// Consumes what is available, but for a character that may be incomplete.
static bool parse_window(struct json_stream *stream, struct place *place) {
  struct input *input = stream->input;
  bool is_last = !input_fill(input, json_stream_unfinished(stream) + 32 * KIB);
  const uint8_t *start = input->next, *checked = start;
  struct place before = *place;
  const char *fault =
      pass_text(&checked, input->end - (is_last ? 0 : LONGEST_CHARACTER), input->end, place);
  if (json_stream_parse_with_shortcut(stream, checked))
    return !fault || FAIL(stream->error, "%s", fault);
  *place = before;
  pass_text(&start, input->next, input->end, place);
  return false;
}

static bool parse_utf8(struct json_stream *stream) {
  struct place place = {.line = 1};
  json_stream_start(stream);
  bool ok = true;
  while (ok && input_fill(stream->input, 1))
    ok = parse_window(stream, &place);
  ok = ok && json_stream_finish(stream);
  json_stream_destroy(stream);
  return ok || FAIL_IN(stream->error, "line %zu, column %zu", place.line, place.column);
}

struct converter {
  struct byte_source source;
  struct input *wide;
  const char *encoding;
  iconv_t iconv;
};

static size_t convert(struct byte_source *source, uint8_t *to, size_t room, struct error *problem) {
  struct converter *converter = (struct converter *)source;
  struct input *wide = converter->wide;
  input_fill(wide, 2 * sizeof(uint32_t)); // the mark and a character
  char *from = (char *)wide->next, *written = (char *)to;
  size_t unread = input_available(wide);
  iconv(converter->iconv, &from, &unread, &written, &room);
  wide->next = (const uint8_t *)from;
  if (written == (char *)to && unread) {
    error_set(problem, "not valid %s; save the file as UTF-8", converter->encoding);
    fail_at_offset(wide, input_offset(wide), problem);
  }
  return (size_t)(written - (char *)to);
}

bool graph_text_parse(struct json_stream *stream) {
  struct input *input = stream->input, converted;
  input_fill(input, sizeof(uint32_t));
  const char *encoding = json_wide_encoding((const char *)input->next, input_available(input));
  if (!encoding && memchr(input->next, 0, size_min(input_available(input), sizeof(uint32_t))))
    return FAIL(stream->error, JSON_NOT_UTF8);
  if (!encoding)
    return parse_utf8(stream);
  struct converter converter = {{convert}, input, encoding, iconv_open("UTF-8", encoding)};
  if (converter.iconv == (iconv_t)-1)
    return FAIL(stream->error, "this system cannot convert %s; save the file as UTF-8", encoding);
  input_start(&converted, &converter.source, false);
  stream->input = &converted;
  bool ok = parse_utf8(stream);
  stream->input = input;
  input_destroy(&converted);
  iconv_close(converter.iconv);
  return converted.problem.message[0] ? FAIL(stream->error, "%s", converted.problem.message) : ok;
}
