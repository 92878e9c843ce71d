#include "base/options.h"

#include "base/parse.h"

const char *const switch_names[] = {"off", "on", NULL};

size_t component_option_count(const struct component *component) {
  size_t count = 0;
  while (count < MAX_OPTIONS && component->options[count].name)
    count++;
  return count;
}

static bool parse_value(struct settings *settings, size_t index, const char *text,
                        struct error *error) {
  const struct option_spec *option = &settings->component->options[index];
  double *value = &settings->values[index];
  settings->texts[index] = text;
  size_t minimum = (size_t)option->minimum;
  size_t maximum = (size_t)option->maximum;
  size_t whole = 0;
  bool valid = false;
  switch (option->type) {
  case OPTION_TEXT:
    return true;
  case OPTION_REAL:
    return parse_real(text, option->minimum, option->maximum, value, error);
  case OPTION_INTEGER:
    valid = parse_integer(text, minimum, maximum, &whole, error);
    break;
  case OPTION_SIZE:
    valid = parse_size(text, minimum, maximum, &whole, error);
    break;
  case OPTION_CHOICE:
    valid = parse_name(text, option->choices, "value", &whole, error);
    break;
  }
  *value = (double)whole;
  return valid;
}

static bool assign(struct settings *settings, struct texts key_and_value, struct error *error) {
  const struct component *component = settings->component;
  const char *names[MAX_OPTIONS + 1] = {0};
  for (size_t i = 0; i < MAX_OPTIONS; i++)
    names[i] = component->options[i].name;
  size_t index = 0;
  if (!parse_name(key_and_value.items[0], names, "option", &index, error))
    return false;
  const struct option_spec *option = &component->options[index];
  if (key_and_value.count != 2 || (option->type == OPTION_TEXT && !*key_and_value.items[1]))
    return FAIL(error, "the option '%s' takes one value, as in %s=%s", option->name, option->name,
                *option->preset ? option->preset : "NAME");
  if (settings->given[index])
    return FAIL(error, "the option '%s' is given twice", option->name);
  settings->given[index] = true;
  return parse_value(settings, index, key_and_value.items[1], error) ||
         FAIL_IN(error, "%s", option->name);
}

bool settings_parse(struct settings *settings, const struct component *component, const char *text,
                    struct error *error) {
  *settings = (struct settings){.component = component};
  bool valid = true;
  for (size_t i = 0; valid && i < component_option_count(component); i++)
    valid = parse_value(settings, i, component->options[i].preset, error);
  struct texts assignments = split_text(text, ':');
  for (size_t i = 0; valid && *text && i < assignments.count; i++)
    valid = assign(settings, split_text(assignments.items[i], '='), error);
  if (valid && component->resolve)
    valid = component->resolve(settings, error);
  return valid || FAIL_IN(error, "%s", component->name);
}

static size_t option_index(const struct settings *settings, const char *name) {
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    if (strcmp(settings->component->options[i].name, name) == 0)
      return i;
  fprintf(stderr, "gclab: %s reads the option '%s', but does not declare it\n",
          settings->component->name, name);
  abort();
}

size_t setting(const struct settings *settings, const char *name) {
  return (size_t)setting_real(settings, name);
}

double setting_real(const struct settings *settings, const char *name) {
  return settings->values[option_index(settings, name)];
}

const char *setting_text(const struct settings *settings, const char *name) {
  return settings->texts[option_index(settings, name)];
}

bool setting_given(const struct settings *settings, const char *name) {
  return settings->given[option_index(settings, name)];
}

void setting_change(struct settings *settings, const char *name, size_t value) {
  settings->values[option_index(settings, name)] = (double)value;
}

bool component_parse(const char *text, const struct component *const *components, const char *what,
                     size_t *index, struct settings *settings, struct error *error) {
  struct texts names = {0};
  for (size_t i = 0; components[i]; i++)
    LIST_ADD(&names, components[i]->name);
  const char *colon = strchr(text, ':');
  return parse_listed_name(split_text(text, ':').items[0], names, what, index, error) &&
         settings_parse(settings, components[*index], colon ? colon + 1 : "", error);
}
