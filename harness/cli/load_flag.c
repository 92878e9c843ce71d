#include "harness/cli/load_flag.h"

#include "harness/measure/load/load.h"
#include "harness/measure/load/sanitizer.h"

#include <stdio.h>

bool load_named_files(const struct arguments *arguments, struct error *error) {
  bool is_sanitized = argument(arguments, "sanitize");
  if (!argument(arguments, "load"))
    return !is_sanitized || FAIL(error, "--sanitize is for your own code; name it with --load");
  if (is_sanitized && !sanitizer_start(arguments->line, error))
    return FAIL_IN(error, "--sanitize");
  setvbuf(stdout, NULL, _IOLBF, 0); // so that what loaded code prints survives its crash
  for (size_t i = 0; argument_at(arguments, "load", i); i++)
    if (!load_file(argument_at(arguments, "load", i), is_sanitized, error))
      return false;
  return true;
}
