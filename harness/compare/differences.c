// The ways in which two runs may differ without the collectors being to blame.
#include "harness/compare/parts.h"
#include "harness/results/result.h"
#include "workloads/files/json_input.h"

#include <stdlib.h>

struct aspect {
  const char *subject, *path;
};

static const struct aspect of_contexts[] = {{"machine", "cpu.name"},
                                            {"machine", "cpu.core_type"},
                                            {"machine", "system.host"},
                                            {"machine", "system.kernel"},
                                            {"machine", "system.governor"},
                                            {"machine", "system.huge_page_mode"},
                                            {"build", "build.version"},
                                            {"build", "build.compiler"},
                                            {"build", "build.flags"},
                                            {"counter source", "counters.hardware"},
                                            {"counter source", "counters.model"},
                                            {"seed", "seed"},
                                            {"method", "settings.cache_state"},
                                            {"method", "settings.huge_pages"}};

static const struct aspect of_geometry[] = {{"cache geometry", "cache_model.line_bytes"},
                                            {"cache geometry", "cache_model.l1"},
                                            {"cache geometry", "cache_model.l2"},
                                            {"cache geometry", "cache_model.llc"},
                                            {"cache geometry", "cache_model.dtlb"}};

static const struct aspect of_cases[] = {{"input file", "source.sha256"},
                                         {"workload", "workload_options"},
                                         {"collector", "collector_options"}};

static bool are_equal(const json_t *a, const json_t *b) {
  return a == b || json_equal(a, b);
}

static void warn(json_t *warnings, struct aspect aspect, const json_t *old_value,
                 const json_t *new_value) {
  if (are_equal(old_value, new_value))
    return;
  char *was = json_dumps(old_value, JSON_ENCODE_ANY), *is = json_dumps(new_value, JSON_ENCODE_ANY);
  char *text = text_format("the %s differs: %s was %s and is %s", aspect.subject, aspect.path,
                           was ? was : "unknown", is ? is : "unknown");
  json_t *warning = json_text(text);
  bool is_known = false;
  for (size_t i = 0; i < json_array_size(warnings); i++)
    is_known |= json_equal(json_array_get(warnings, i), warning);
  if (!is_known)
    json_array_append(warnings, warning);
  json_decref(warning);
  free(text);
  free(was);
  free(is);
}

static void warn_of(json_t *warnings, const struct aspect *aspects, size_t count,
                    const json_t *old_object, const json_t *new_object) {
  for (size_t i = 0; i < count; i++)
    warn(warnings, aspects[i], value_at(old_object, aspects[i].path),
         value_at(new_object, aspects[i].path));
}

// A result from before 1.1.0 records no variable, and is taken to have had none.
static void warn_of_variables(json_t *warnings, json_t *old_variables, json_t *new_variables) {
  json_t *names = json_object(), *unset = json_string("not set"), *value;
  json_object_update(names, old_variables);
  json_object_update(names, new_variables);
  const char *name;
  json_object_foreach(names, name, value) {
    json_t *was = json_object_get(old_variables, name), *is = json_object_get(new_variables, name);
    warn(warnings, (struct aspect){"environment", name}, was ? was : unset, is ? is : unset);
  }
  json_decref(unset);
  json_decref(names);
}

void warn_of_differences(json_t *warnings, const json_t *old_context, const json_t *old_case,
                         const json_t *new_context, const json_t *new_case) {
  warn_of(warnings, of_contexts, COUNT_OF(of_contexts), old_context, new_context);
  warn_of(warnings, of_geometry, COUNT_OF(of_geometry), old_context, new_context);
  warn_of_variables(warnings, value_at(old_context, "environment"),
                    value_at(new_context, "environment"));
  warn_of(warnings, of_cases, COUNT_OF(of_cases), old_case, new_case);
  for (size_t i = 0; i < STANDARD_METRICS; i++) {
    struct metric metric = {SOURCE_HARDWARE, standard_metric_names[i]};
    const json_t *old_event = value_at(metric_json(old_case, "collect", metric), "event");
    const json_t *new_event = value_at(metric_json(new_case, "collect", metric), "event");
    if (old_event && new_event)
      warn(warnings, (struct aspect){"hardware event", metric.name}, old_event, new_event);
  }
}

bool same_cache_geometry(const json_t *old_context, const json_t *new_context) {
  for (size_t i = 0; i < COUNT_OF(of_geometry); i++)
    if (!are_equal(value_at(old_context, of_geometry[i].path),
                   value_at(new_context, of_geometry[i].path)))
      return false;
  return true;
}
