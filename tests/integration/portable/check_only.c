// Linked before the library, these make a gclab that has only `check` and needs nothing but libc,
// so that it can be cross-built without the other libraries of the foreign architecture.
#include "collectors/runtime/collector.h"
#include "harness/cli/command.h"

extern const struct command check_command;
const struct command *const command_table[] = {&check_command, NULL};

static const char *declines(__attribute__((unused)) const struct settings *settings,
                            __attribute__((unused)) const struct demand *demand) {
  return "this build has no libgc";
}

const struct collector boehm_collector = {.about.name = "boehm", .declines = declines};
