#include "base/utf8.h"

#include "base/basics.h"

#include <string.h>

static const char replacement_character[] = "\xef\xbf\xbd";

// The length of the well-formed UTF-8 character at `text`, or 0 (RFC 3629, section 4).
static size_t character_bytes(const unsigned char *text) {
  unsigned lead = text[0];
  if (lead < 0x80)
    return 1;
  if (lead < 0xc2 || lead > 0xf4)
    return 0;
  unsigned lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  unsigned highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  if (text[1] < lowest || text[1] > highest)
    return 0;
  size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (size_t i = 2; i < length; i++)
    if ((text[i] & 0xc0) != 0x80)
      return 0;
  return length;
}

char *utf8_repaired(const char *bytes) {
  char *text = memory_zeroed(strlen(bytes) + 1, strlen(replacement_character)), *end = text;
  while (*bytes) {
    size_t length = character_bytes((const unsigned char *)bytes);
    end = length ? mempcpy(end, bytes, length) : stpcpy(end, replacement_character);
    bytes += size_max(length, 1);
  }
  return text;
}
