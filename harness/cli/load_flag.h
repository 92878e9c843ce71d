// The flag --load, which several commands share.
#pragma once

#include "harness/cli/command.h"

#define LOAD_FLAG                                                                                  \
  { "load", 0, "FILE.c", "compile your own collector or workload, and add it", true }

// Loads each file that the flag names. If --sanitize was given too, gclab first starts again with
// the sanitizer's library, and this returns only in that second life. If the command prints
// JSON, it must use standard_output(), since what loaded code prints then goes to standard error.
bool load_named_files(const struct arguments *arguments, struct error *error);
