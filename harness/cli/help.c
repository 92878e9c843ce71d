#include "harness/cli/command.h"

// The text starts in that column, and so do its later lines.
static void print_entry(const char *name, size_t column, const char *text) {
  if (strlen(name) >= column) {
    puts(name);
    name = "";
  }
  print_wrapped(stdout, 0, column, pool_format("%-*s%s", (int)column, name, text));
}

void help_print_overview(void) {
  puts("gclab shows what garbage collectors cost, and what they do to cache misses.\n\n"
       "Usage: gclab COMMAND [ARGUMENT]...\n\nCommands:");
  for (const struct command *const *command = command_table; *command; command++)
    printf("  %-9s%s\n", (*command)->name, (*command)->summary);
  puts("\n'gclab COMMAND --help' explains a command. 'gclab --version' prints the version.\n"
       "Exit status: 0 success, 1 a failed case or a missed gate, 2 bad usage or input.\n\n"
       "Example:\n  gclab run -c cheney,dfs -w lists --size 16M");
}

static void print_flag(const struct flag *flag) {
  enum { COLUMN = 28 };
  const char *letter = flag->letter ? pool_format("-%c,", flag->letter) : "";
  print_entry(pool_format("  %3s --%s %s", letter, flag->name, flag->value_name ?: ""), COLUMN,
              flag->summary);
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
