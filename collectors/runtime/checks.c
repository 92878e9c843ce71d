#include "collectors/runtime/checks.h"

#include <stdio.h>
#include <stdlib.h>

void gclab_assertion_failed(const char *condition, const char *file, int line) {
  fprintf(stderr, "gclab: %s:%d: assertion failed: %s\n", file, line, condition);
  abort();
}
