#include "harness/cli/command.h"

// Each is defined in NAME_command.c.
#define EACH_COMMAND(X)                                                                            \
  X(run)                                                                                           \
  X(list)                                                                                          \
  X(doctor) X(new) X(check) X(layout) X(show) X(compare) X(plot) X(report) X(export) X(merge)

#define DECLARE(name) extern const struct command name##_command;
#define LIST(name) &name##_command,

EACH_COMMAND(DECLARE)
const struct command *const command_table[] = {EACH_COMMAND(LIST) NULL};
