#include "harness/cli/command.h"

#include "harness/measure/load/load.h"

bool load_named_files(const struct arguments *arguments, struct error *error) {
  bool is_sanitized = argument(arguments, "sanitize");
  if (!argument(arguments, "load"))
    return !is_sanitized || FAIL(error, "--sanitize is for your own code; name it with --load");
  if (is_sanitized && !sanitizer_start(arguments->line, error))
    return FAIL_IN(error, "--sanitize");
  const char *output = argument(arguments, "output");
  if (argument(arguments, "json") || (output && path_is_standard_output(output)))
    standard_output_reserve();
  setvbuf(stdout, NULL, _IOLBF, 0); // so that what loaded code prints survives its crash
  FOR_EACH (path, argument_values(arguments, "load"))
    if (!load_file(path, is_sanitized, error))
      return false;
  return true;
}
