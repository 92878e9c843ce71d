#include "harness/judge/compare/parts.h"

#include <strings.h>

// Adds the metric's name, unless it is listed already or no case has a value for it.
static void add_if_measured(struct texts *names, struct cases cases, struct metric metric) {
  if (!texts_hold(*names, metric_name(metric)) && metric_is_in(cases, metric))
    LIST_ADD(names, metric_name(metric));
}

static void list_metrics(struct texts *names, struct cases cases, enum metric_source source) {
  for (enum metric_kind kind = METRIC_TIME; kind < METRIC_EVENT; kind++)
    add_if_measured(names, cases, (struct metric){source, kind});
  for (enum metric_kind kind = METRIC_L1_MISSES; kind <= METRIC_INSTRUCTIONS; kind++)
    add_if_measured(names, cases, (struct metric){source, kind});
  const struct result_case *example = LIST_FIND(entry, cases, case_is_ok(entry));
  if (example)
    FOR_EACH (event, example->phases[PHASE_COLLECT].hardware)
      add_if_measured(names, cases, metric_named(source, event.name));
}

// Takes "model." or "hardware." off the text; false if it has neither.
static bool take_source(const char **text, enum metric_source *source) {
  for (*source = SOURCE_HARDWARE; *source <= SOURCE_MODEL; ++*source) {
    size_t length = strlen(source_names[*source]);
    if (strncasecmp(*text, source_names[*source], length) == 0 && (*text)[length] == '.') {
      *text += length + 1;
      return true;
    }
  }
  return false;
}

bool metric_choose(const char *text, struct cases cases, enum metric_source preferred,
                   struct metric *metric, struct error *error) {
  const char *name = name_equals(text, "time") ? metric_name(time_metric) : text;
  enum metric_source asked, sources[] = {SOURCE_MEASURED, preferred, SOURCE_HARDWARE, SOURCE_MODEL};
  bool names_source = take_source(&name, &asked);
  struct texts names = {0};
  for (size_t i = 0; i < COUNT_OF(sources); i++) {
    if (names_source && sources[i] != asked)
      continue;
    list_metrics(&names, cases, sources[i]);
    for (size_t n = 0; n < names.count; n++)
      if (name_equals(name, names.items[n])) {
        *metric = metric_named(sources[i], names.items[n]);
        return true;
      }
  }
  if (names.count == 0)
    return FAIL(error, "--metric %s: no case has %s figures; see --counters in 'gclab run --help'",
                text, names_source ? source_names[asked] : "any");
  parse_listed_name(name, names, "or uncounted metric", &(size_t){0},
                    error); // only for its message
  return FAIL_IN(error, "--metric");
}

bool phase_choose(const char *text, struct phase_choice *choice, struct error *error) {
  size_t index = 0;
  if (text && !parse_name(text, phase_names, "phase", &index, error))
    return false;
  *choice = (struct phase_choice){text != NULL, (enum phase)index};
  return true;
}

struct phase_list phases_to_compare(const struct result_case *entry, struct phase_choice choice) {
  if (choice.is_given)
    return (struct phase_list){IS_PRESENT(entry->phases[choice.phase]) ? 1 : 0, {choice.phase}};
  struct phase_list phases = {0};
  FOR_EACH (set, case_phase_sets(entry))
    FOR_EACH (phase, set.shown)
      phases.items[phases.count++] = phase;
  return phases;
}
