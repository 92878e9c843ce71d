// Builds a string with fprintf.
#pragma once

#include <stdio.h>
#include <stdlib.h>

// After fclose, *text is the string, to be freed, and *bytes its length. Ends the process if the
// system has no memory left.
static inline FILE *text_stream(char **text, size_t *bytes) {
  FILE *stream = open_memstream(text, bytes);
  if (!stream) {
    fputs("gclab: the system has no memory left\n", stderr);
    _Exit(EXIT_FAILURE);
  }
  return stream;
}
