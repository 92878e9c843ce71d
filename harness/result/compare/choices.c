// Turns the names that a user typed into a metric and phases.
#include "base/parse.h"
#include "harness/result/compare/parts.h"
#include "harness/result/result.h"

#include <string.h>
#include <strings.h>

enum { MOST_NAMES = 64 };

// Adds the metric's name if the cases have a value for it. `names` ends with NULL.
static void offer(const char **names, const json_t *cases, struct metric metric) {
  size_t count = 0;
  for (; names[count]; count++)
    if (strcmp(names[count], metric.name) == 0)
      return;
  if (count + 1 < MOST_NAMES && metric_is_in(cases, metric))
    names[count] = metric.name;
}

static void list_metrics(const char **names, const json_t *cases, enum metric_source source) {
  static const char *const others[] = {"time_ns", "page_faults", "accesses",
                                       "exposed_latency_cycles"};
  for (size_t i = 0; i < COUNT_OF(others); i++)
    offer(names, cases, (struct metric){source, others[i]});
  for (size_t i = 0; i < STANDARD_METRICS; i++)
    offer(names, cases, (struct metric){source, standard_metric_names[i]});
  json_t *ok = cases_that_are_ok(cases), *figure;
  const char *name;
  json_object_foreach(value_at(json_array_get(ok, 0), "phases.collect.hardware"), name, figure) {
    offer(names, cases, (struct metric){source, name});
  }
  json_decref(ok);
}

// Takes "model." or "hardware." off the text; false if it has neither.
static bool take_source(const char **text, enum metric_source *source) {
  for (*source = SOURCE_HARDWARE; *source <= SOURCE_MODEL; ++*source) {
    size_t length = strlen(source_name(*source));
    if (strncasecmp(*text, source_name(*source), length) == 0 && (*text)[length] == '.') {
      *text += length + 1;
      return true;
    }
  }
  return false;
}

bool metric_choose(const char *text, const json_t *cases, enum metric_source preferred,
                   struct metric *metric, struct error *error) {
  const char *name = name_equals(text, "time") ? time_metric.name : text;
  enum metric_source asked, sources[] = {SOURCE_MEASURED, preferred, SOURCE_HARDWARE, SOURCE_MODEL};
  bool names_source = take_source(&name, &asked);
  const char *names[MOST_NAMES] = {0};
  for (size_t i = 0; i < COUNT_OF(sources); i++) {
    if (names_source && sources[i] != asked)
      continue;
    list_metrics(names, cases, sources[i]);
    for (const char **known = names; *known; known++)
      if (name_equals(name, *known)) {
        *metric = (struct metric){sources[i], *known};
        return true;
      }
  }
  if (!names[0])
    return FAIL(error, "--metric %s: no case has %s figures; see --counters in 'gclab run --help'",
                text, names_source ? source_name(asked) : "any");
  size_t unused;
  parse_name(name, names, "or uncounted metric", &unused, error);
  return FAIL_IN(error, "--metric");
}

bool phase_choose(const char **phase, struct error *error) {
  static const char *const names[] = {"build",          "traverse_before", "mark_hot", "collect",
                                      "traverse_after", "mutate",          "total",    NULL};
  size_t index = 0;
  if (*phase && !parse_name(*phase, names, "phase", &index, error))
    return false;
  *phase = *phase ? names[index] : NULL;
  return true;
}

const char *phase_to_compare(const json_t *entry, const char *chosen_phase, size_t index) {
  static const char *const of_graphs[] = {"collect", "traverse_after", NULL};
  static const char *const of_programs[] = {"mutate", "collect", "total", NULL};
  if (chosen_phase)
    return index == 0 && json_object_get(value_at(entry, "phases"), chosen_phase) ? chosen_phase
                                                                                  : NULL;
  return (case_is_program(entry) ? of_programs : of_graphs)[index];
}
