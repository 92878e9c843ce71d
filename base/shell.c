#include "base/program.h"

const char *shell_word(const char *text) {
  static const char plain[] =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789%+,-./:=@_";
  static const char quoted_quote[] = "'\\''";
  if (*text && !text[strspn(text, plain)])
    return pool_text(text);
  char *word = pool_take(strlen(text) + 1, sizeof quoted_quote), *end = word;
  *end++ = '\'';
  for (; *text; text++)
    if (*text == '\'')
      end = stpcpy(end, quoted_quote);
    else
      *end++ = *text;
  *end = '\'';
  return word;
}
