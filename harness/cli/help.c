#include "harness/cli/command.h"

#include <stdio.h>
#include <string.h>

void help_print_overview(void) {
  puts("gclab shows what garbage collectors cost, and what their layouts do to cache misses.\n\n"
       "Usage: gclab COMMAND [ARGUMENT]...\n\nCommands:");
  for (const struct command *const *command = command_table; *command; command++)
    printf("  %-9s%s\n", (*command)->name, (*command)->summary);
  puts("\n'gclab COMMAND --help' explains a command, and 'gclab --version' prints the version.\n"
       "Exit status: 0 success, 1 a case failed or a gate was missed, 2 bad usage or input.\n\n"
       "Example:\n  gclab run -c cheney,dfs -w lists --size 16M");
}

static void print_flag(const struct flag *flag) {
  enum { COLUMN = 28 };
  int width = flag->letter ? printf("  -%c, ", flag->letter) : printf("      ");
  width += printf("--%s %s", flag->name, flag->value_name ? flag->value_name : "");
  if (width >= COLUMN) {
    putchar('\n');
    width = 0;
  }
  printf("%*s%s\n", COLUMN - width, "", flag->summary);
}

void help_print_command(const struct command *command) {
  printf("Usage: gclab %s%s%s%s\n  %s\n", command->name, *command->operands ? " " : "",
         command->operands, command->flags[0].name ? " [FLAG]..." : "", command->summary);
  if (command->flags[0].name)
    puts("\nFlags:");
  for (size_t i = 0; i < MAX_FLAGS && command->flags[i].name; i++)
    print_flag(&command->flags[i]);
  printf("\nExample:\n  %s\n", command->example);
}
