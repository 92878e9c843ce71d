// Running another program. No shell is involved, so its arguments may hold any character.
#pragma once

#include "base/error.h"
#include "base/values.h"

// Adds each word of a text such as "-O2 -g".
void texts_add_words(struct texts *texts, const char *words);

// What a program did. Its texts are from the pool.
struct program_end {
  int refusal; // the number of the error if it could not be started; else 0
  int status;  // as waitpid gives it
  char *output, *errors;
  size_t output_bytes;
};

// Runs the command, which is looked for on the PATH. Its standard error is ours unless it is kept.
struct program_end program_execute(struct texts command, const char *input, bool keeps_errors);
// The same with no input. Returns its output, or NULL if it could not start or did not succeed.
const char *program_output(struct texts command, struct error *error);

// For commands that gclab shows to its user. It never runs a shell itself.

// The text as one word of a shell command, in quotes if it needs them. It comes from the pool.
const char *shell_word(const char *text);
