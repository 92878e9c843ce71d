// Runs gnuplot, with no shell, no start-up file and no file name of the user's in its input.
#pragma once

#include "base/basics.h"
#include "base/error.h"

// Returns what the script wrote to standard output, from the pool, with a NUL after its *bytes.
// NULL on failure.
char *gnuplot_run(const char *script, size_t *bytes, struct error *error);
