#include "harness/cli/command.h"

#include <signal.h>

static const struct command *find_command(const char *name, struct error *error) {
  struct texts names = {0};
  for (size_t i = 0; command_table[i]; i++)
    LIST_ADD(&names, command_table[i]->name);
  size_t index = 0;
  return parse_listed_name(name, names, "command", &index, error) ? command_table[index] : NULL;
}

static enum exit_status dispatch(char *const *line, struct error *error) {
  const char *first = line[1];
  if (!first)
    return FAIL_WITH(EXIT_BAD_INPUT, error, "no command given; 'gclab --help' lists them");
  if (strcmp(first, "--version") == 0 || strcmp(first, "-V") == 0 ||
      name_equals(first, "version")) {
    printf("gclab %s\n", build_version);
    return EXIT_OK;
  }
  bool helps =
      strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || name_equals(first, "help");
  if (helps && !line[2]) {
    help_print_overview();
    return EXIT_OK;
  }
  const struct command *command = find_command(helps ? line[2] : first, error);
  struct arguments arguments = {.wants_help = helps};
  enum exit_status status = EXIT_OK;
  if (!command || (!helps && !arguments_parse(&arguments, command, line, error)))
    status = EXIT_BAD_INPUT;
  else if (arguments.wants_help)
    help_print_command(command);
  else
    status = command->run(&arguments, error);
  return status;
}

int main(int count, char **line) {
  (void)count;
  signal(SIGXFSZ, SIG_IGN); // a file-size limit then fails the write, as a full disk does
  signal(SIGCHLD, SIG_DFL); // if the caller ignored it, no child's status could be read
  struct error error = {""};
  enum exit_status status = dispatch(line, &error);
  if ((fflush(standard_output()) != 0 || ferror(standard_output())) && status == EXIT_OK) {
    error_set(&error, "cannot write to standard output: %s", strerror(errno));
    status = EXIT_BAD_INPUT;
  }
  if (status != EXIT_OK && error.message[0]) // it may quote the user's text
    fprintf(stderr, "gclab: %s\n", lines_printable(error.message));
  return (int)status;
}
