#include "harness/check/configurations.h"

#include "collectors/marking/marker.h"

#include <stdlib.h>
#include <unistd.h>

static void visit_if_it_runs(const char *text, configuration_visitor *visitor, void *context) {
  struct settings settings;
  struct error conflict;
  const struct collector *collector = collector_parse(text, &settings, &conflict);
  if (collector && !(collector->declines &&
                     collector->declines(&settings, &(struct demand){.limit_bytes = MIB})))
    visitor(context, text, &settings);
}

// A marker uses vector instructions and batches only with trace=vector.
static bool has_effect(const struct settings *settings, const struct option_spec *option) {
  if (strcmp(option->name, "isa") != 0 && strcmp(option->name, "length") != 0)
    return true;
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    if (strcmp(settings->component->options[i].name, "trace") == 0)
      return settings->values[i] == TRACE_VECTOR;
  return true;
}

// Fixes the first open choice at each of its values in turn, and leaves the rest to the recursion.
void visit_choices(const char *text, configuration_visitor *visitor, void *context) {
  struct settings settings;
  struct error conflict;
  if (!collector_parse(text, &settings, &conflict))
    return;
  const struct option_spec *options = settings.component->options;
  size_t count = component_option_count(settings.component);
  size_t index = 0;
  while (index < count && (options[index].type != OPTION_CHOICE || settings.given[index] ||
                           !has_effect(&settings, &options[index])))
    index++;
  if (index == count)
    visit_if_it_runs(text, visitor, context);
  for (size_t i = 0; index < count && options[index].choices[i]; i++) {
    char *longer = text_format("%s:%s=%s", text, options[index].name, options[index].choices[i]);
    if (strcmp(options[index].choices[i], "auto") != 0)
      visit_choices(longer, visitor, context);
    free(longer);
  }
}

void visit_least_numbers(const char *text, configuration_visitor *visitor, void *context) {
  struct settings settings;
  struct error conflict;
  if (!collector_parse(text, &settings, &conflict))
    return;
  for (size_t i = 0; i < component_option_count(settings.component); i++) {
    const struct option_spec *option = &settings.component->options[i];
    char *least = text_format("%s:%s=%.0f", text, option->name, option->minimum);
    if (option->type != OPTION_CHOICE && !settings.given[i] &&
        settings.values[i] != option->minimum && has_effect(&settings, option))
      visit_if_it_runs(least, visitor, context);
    free(least);
  }
}

static void visit_each_other_choice(const char *text, const struct settings *settings,
                                    configuration_visitor *visitor, void *context) {
  for (size_t i = 0; i < component_option_count(settings->component); i++) {
    const struct option_spec *option = &settings->component->options[i];
    if (option->type != OPTION_CHOICE || settings->given[i] || !has_effect(settings, option))
      continue;
    for (size_t choice = 0; option->choices[choice]; choice++) {
      char *changed = text_format("%s:%s=%s", text, option->name, option->choices[choice]);
      if (choice != setting(settings, option->name))
        visit_if_it_runs(changed, visitor, context);
      free(changed);
    }
  }
}

void visit_thread_counts(const char *text, configuration_visitor *visitor, void *context) {
  struct settings settings;
  struct error conflict;
  const struct option_spec *option =
      collector_parse(text, &settings, &conflict) ? collector_threads_option(&settings) : NULL;
  if (!option || setting_given(&settings, option->name))
    return;
  size_t crowd = size_min((size_t)sysconf(_SC_NPROCESSORS_ONLN) + 3, (size_t)option->maximum);
  char *two = text_format("%s:%s=2", text, option->name);
  char *many = text_format("%s:%s=%zu", text, option->name, crowd);
  if (collector_parse(two, &settings, &conflict)) {
    visit_if_it_runs(two, visitor, context);
    visit_each_other_choice(two, &settings, visitor, context);
    visit_least_numbers(two, visitor, context);
    visit_if_it_runs(many, visitor, context);
  }
  free(two);
  free(many);
}
