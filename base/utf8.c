#include "base/utf8.h"

#include "base/basics.h"

#include <locale.h>
#include <string.h>

// glibc decodes numbers beyond the last of Unicode's too.
enum { MOST_BYTES = 4, LAST_CODE = 0x10ffff };

struct character utf8_character(const char *text) {
  if ((unsigned char)*text < 0x80) // most runs meet only ASCII, and never load the locale
    return (struct character){1, (wint_t)*text, *text < ' ' || *text == 0x7f ? -1 : 1};
  static locale_t utf8;
  if (!utf8)
    utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  locale_t previous = uselocale(utf8);
  wchar_t code = 0;
  size_t bytes = mbrtowc(&code, text, strnlen(text, MOST_BYTES), &(mbstate_t){0});
  struct character character = {1, WEOF, -1};
  if (bytes <= MOST_BYTES && code <= LAST_CODE)
    character = (struct character){bytes, (wint_t)code, wcwidth(code)};
  uselocale(previous);
  return character;
}

char *utf8_repaired(const char *bytes) {
  static const char replacement[] = "\ufffd";
  char *text = memory_zeroed(strlen(bytes) + 1, strlen(replacement)), *end = text;
  while (*bytes) {
    struct character character = utf8_character(bytes);
    end = character.code == WEOF ? stpcpy(end, replacement) : mempcpy(end, bytes, character.bytes);
    bytes += character.bytes;
  }
  return text;
}
