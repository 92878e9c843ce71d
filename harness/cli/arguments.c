#include "harness/cli/command.h"

// Finds the flag that starts `text`, and the value attached to it, as in --size=4M or -cdfs.
static const struct flag *find_flag(const struct command *command, const char *text,
                                    const char **attached, struct error *error) {
  const char *names[MAX_FLAGS + 1] = {0};
  for (size_t i = 0; i < MAX_FLAGS; i++) {
    names[i] = command->flags[i].name;
    if (command->flags[i].letter == text[1]) {
      *attached = text[2] ? text + 2 + (text[2] == '=') : NULL;
      return &command->flags[i];
    }
  }
  const char *start = text + (text[1] == '-' ? 2 : 1);
  const char *equals = strchrnul(start, '=');
  const char *name = pool_format("%.*s", (int)(equals - start), start);
  size_t index = 0;
  bool found = parse_name(name, names, "flag", &index, error);
  *attached = *equals ? equals + 1 : NULL;
  return found ? &command->flags[index] : NULL;
}

// Advances *next past the flag's value, if that is a word of its own.
static bool read_flag(struct arguments *arguments, char *const **next, struct error *error) {
  const char *value = NULL;
  const struct flag *flag = find_flag(arguments->command, **next, &value, error);
  if (!flag)
    return false;
  if (!flag->value_name && value)
    return FAIL(error, "--%s takes no value", flag->name);
  if (flag->value_name && !value && (!(value = *++*next) || strncmp(value, "--", 2) == 0))
    return FAIL(error, "--%s needs a value: %s", flag->name, flag->value_name);
  if (flag->value_name && !flag->repeats && argument(arguments, flag->name))
    return FAIL(error, "--%s is given twice", flag->name);
  LIST_ADD(&arguments->given, (struct given_flag){flag, value ?: ""});
  return true;
}

bool arguments_parse(struct arguments *arguments, const struct command *command, char *const *line,
                     struct error *error) {
  *arguments = (struct arguments){.command = command, .line = line};
  bool only_operands = false;
  for (char *const *next = line + 2; *next; next++) {
    const char *text = *next;
    if (only_operands || text[0] != '-' || !text[1])
      LIST_ADD(&arguments->operands, text);
    else if (strcmp(text, "--") == 0)
      only_operands = true;
    else if (strcmp(text, "--help") == 0 || strcmp(text, "-h") == 0)
      return arguments->wants_help = true;
    else if (!read_flag(arguments, &next, error))
      return false;
  }
  if (arguments->operands.count < command->fewest_operands)
    return FAIL(error, "usage: gclab %s %s", command->name, command->operands);
  if (arguments->operands.count > command->most_operands)
    return FAIL(error, "unexpected '%s'; see 'gclab %s --help'",
                arguments->operands.items[command->most_operands], command->name);
  return true;
}

struct texts argument_values(const struct arguments *arguments, const char *name) {
  struct texts values = {0};
  FOR_EACH (given, arguments->given)
    if (strcmp(given.flag->name, name) == 0)
      LIST_ADD(&values, given.value);
  return values;
}

struct texts argument_items(const struct arguments *arguments, const char *name) {
  struct texts values = argument_values(arguments, name);
  return values.count > 0 ? split_text(texts_joined(values, ","), ',') : values;
}

const char *argument(const struct arguments *arguments, const char *name) {
  return LIST_FIND(given, arguments->given, strcmp(given.flag->name, name) == 0).value;
}
