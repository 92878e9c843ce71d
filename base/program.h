// Running another program. No shell is involved, so its arguments may hold any character.
#pragma once

#include "base/error.h"
#include "base/values.h"

// Adds each word of a text such as "-O2 -g".
void texts_add_words(struct texts *texts, const char *words);

// Runs the command, which is looked for on the PATH, with no input. Its standard error is ours.
// Returns its standard output, from the pool, or NULL if it could not start or did not succeed.
const char *program_output(struct texts command, struct error *error);
