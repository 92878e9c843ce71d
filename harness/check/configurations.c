#include "harness/check/check.h"

#include "collectors/marking/marker.h"

// NULL if the options conflict.
static const struct collector *parse(const char *text, struct settings *settings) {
  return collector_parse(text, settings, &(struct error){""});
}

static void add_if_it_runs(struct texts *list, const char *text) {
  struct settings settings;
  const struct collector *collector = parse(text, &settings);
  if (collector && !(collector->declines &&
                     collector->declines(&settings, &(struct demand){.limit_bytes = MIB})))
    LIST_ADD(list, text);
}

// Whether the option is left to vary, and has an effect. A marker uses vector instructions and
// batches only with trace=vector.
static bool is_open(const struct settings *settings, const struct option_spec *option) {
  if (setting_given(settings, option->name))
    return false;
  if (strcmp(option->name, "isa") != 0 && strcmp(option->name, "length") != 0)
    return true;
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    if (strcmp(settings->component->options[i].name, "trace") == 0)
      return settings->values[i] == TRACE_VECTOR;
  return true;
}

// Fixes the first open choice at each of its values in turn, and leaves the rest to the recursion.
static void add_combinations(struct texts *list, const char *text) {
  struct settings settings;
  if (!parse(text, &settings))
    return;
  const struct option_spec *option = settings.component->options;
  const struct option_spec *end = option + component_option_count(settings.component);
  while (option < end && !(option->type == OPTION_CHOICE && is_open(&settings, option)))
    option++;
  if (option == end)
    add_if_it_runs(list, text);
  for (size_t i = 0; option < end && option->choices[i]; i++)
    if (strcmp(option->choices[i], "auto") != 0)
      add_combinations(list, pool_format("%s:%s=%s", text, option->name, option->choices[i]));
}

static void add_least_numbers(struct texts *list, const char *text,
                              const struct settings *settings) {
  for (size_t i = 0; i < component_option_count(settings->component); i++) {
    const struct option_spec *option = &settings->component->options[i];
    if (option->type != OPTION_CHOICE && is_open(settings, option) &&
        settings->values[i] != option->minimum)
      add_if_it_runs(list, pool_format("%s:%s=%.0f", text, option->name, option->minimum));
  }
}

static void add_other_choices(struct texts *list, const char *text,
                              const struct settings *settings) {
  for (size_t i = 0; i < component_option_count(settings->component); i++) {
    const struct option_spec *option = &settings->component->options[i];
    if (option->type != OPTION_CHOICE || !is_open(settings, option))
      continue;
    for (size_t choice = 0; option->choices[choice]; choice++)
      if (choice != setting(settings, option->name))
        add_if_it_runs(list, pool_format("%s:%s=%s", text, option->name, option->choices[choice]));
  }
}

static void add_thread_counts(struct texts *list, const char *text,
                              const struct option_spec *option) {
  size_t crowd = size_min((size_t)sysconf(_SC_NPROCESSORS_ONLN) + 3, (size_t)option->maximum);
  const char *two = pool_format("%s:%s=2", text, option->name);
  struct settings settings;
  if (!parse(two, &settings))
    return;
  add_if_it_runs(list, two);
  add_other_choices(list, two, &settings);
  add_least_numbers(list, two, &settings);
  add_if_it_runs(list, pool_format("%s:%s=%zu", text, option->name, crowd));
}

struct texts configurations_of_choices(const char *text) {
  struct texts list = {0};
  add_combinations(&list, text);
  return list;
}

struct texts configurations_to_check(const char *text) {
  struct texts list = configurations_of_choices(text);
  struct settings settings;
  if (!parse(text, &settings))
    return list;
  add_least_numbers(&list, text, &settings);
  const struct option_spec *threads = collector_threads_option(&settings);
  if (threads && !setting_given(&settings, threads->name))
    add_thread_counts(&list, text, threads);
  return list;
}
