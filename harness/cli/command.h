// A command declares its flags once. Parsing, --help, the manual page and completion read that.
#pragma once

#include "base/base.h"

enum exit_status { EXIT_OK, EXIT_CASE_FAILED, EXIT_BAD_INPUT };

enum { MAX_FLAGS = 28 };

struct flag {
  const char *name;       // without the dashes
  char letter;            // or 0
  const char *value_name; // such as "FILE"; NULL for a switch. "a|b" lists the only choices.
  const char *summary;
  bool repeats; // may be given more than once
};

#define FORCE_FLAG                                                                                 \
  { "force", 0, NULL, "replace a file that gclab did not write" }

struct arguments;

struct command {
  const char *name;
  const char *operands; // as the usage line shows them
  size_t fewest_operands, most_operands;
  const char *summary;
  const char *example;
  struct flag flags[MAX_FLAGS]; // the unused ones have no name
  // If it sets the error's message, main prints that. EXIT_BAD_INPUT must come with one.
  enum exit_status (*run)(const struct arguments *arguments, struct error *error);
};

// Every command, NULL-terminated.
extern const struct command *const command_table[];

struct given_flag {
  const struct flag *flag;
  const char *value; // "" for a switch
};

struct arguments {
  const struct command *command;
  char *const *line; // the whole command line, NULL-terminated
  struct texts operands;
  struct {
    LIST_OF(struct given_flag);
  } given;
  bool wants_help;
};

// Reads the words of `line` after the command's name.
bool arguments_parse(struct arguments *arguments, const struct command *command, char *const *line,
                     struct error *error);

// The flag's value, or NULL if it was not given. The flag must be one of the command's.
const char *argument(const struct arguments *arguments, const char *name);
// Its values, one for each time that it was given.
struct texts argument_values(const struct arguments *arguments, const char *name);
// The same, with each split at its commas.
struct texts argument_items(const struct arguments *arguments, const char *name);

void help_print_overview(void);
void help_print_command(const struct command *command);

// The flag --load, which several commands share.

#define LOAD_FLAG                                                                                  \
  { "load", 0, "FILE.c", "compile your own collector or workload, and add it", true }

// Loads each file that the flag names. If --sanitize was given too, gclab first starts again with
// the sanitizer's library, and this returns only in that second life. If the command prints
// JSON, it must use standard_output(), since what loaded code prints then goes to standard error.
bool load_named_files(const struct arguments *arguments, struct error *error);
