// AddressSanitizer's library must be in a process from its start, so a gclab that is to load
// sanitized code has to start again.
#pragma once

#include "base/error.h"

// Returns true if the library is there. Otherwise runs the command line anew with the library
// preloaded, and returns only if that fails.
bool sanitizer_start(char *const *line, struct error *error);
