// The ways in which two runs may differ without the collectors being to blame.
#include "base/json_input.h"
#include "harness/result/compare/parts.h"
#include "harness/result/identity.h"
#include "harness/result/result.h"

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

static void warn(json_t *warnings, struct aspect aspect, const json_t *old_value,
                 const json_t *new_value) {
  if (values_are_equal(old_value, new_value))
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

static void warn_of_members(json_t *warnings, const char *subject, json_t *old_members,
                            json_t *new_members) {
  json_t *names = json_object(), *unset = json_string("not set"), *value;
  json_object_update(names, old_members);
  json_object_update(names, new_members);
  const char *name;
  json_object_foreach(names, name, value) {
    warn(warnings, (struct aspect){subject, name}, json_object_get(old_members, name) ?: unset,
         json_object_get(new_members, name) ?: unset);
  }
  json_decref(unset);
  json_decref(names);
}

static void warn_of_options(json_t *warnings, const char *subject,
                            json_t *(*options)(const json_t *), const json_t *old_case,
                            const json_t *new_case) {
  json_t *old_options = options(old_case), *new_options = options(new_case);
  warn_of_members(warnings, subject, old_options, new_options);
  json_decref(old_options);
  json_decref(new_options);
}

// Two versions of gclab can make different heaps of one file.
static void warn_of_input(json_t *warnings, const json_t *old_case, const json_t *new_case) {
  const json_t *old_hash = value_at(old_case, "source.sha256");
  const json_t *new_hash = value_at(new_case, "source.sha256");
  bool is_same_file = values_are_equal(old_hash, new_hash);
  char *what = text_format("the %s of '%s'", is_same_file ? "live size" : "SHA-256",
                           text_at(new_case, "workload"));
  if (is_same_file)
    warn(warnings, (struct aspect){"heap", what}, value_at(old_case, "size"),
         value_at(new_case, "size"));
  else
    warn(warnings, (struct aspect){"input file", what}, old_hash, new_hash);
  free(what);
}

void warn_of_differences(json_t *warnings, const json_t *old_context, const json_t *old_case,
                         const json_t *new_context, const json_t *new_case) {
  warn_of(warnings, of_contexts, COUNT_OF(of_contexts), old_context, new_context);
  warn_of(warnings, of_geometry, COUNT_OF(of_geometry), old_context, new_context);
  json_t *old_variables = value_at(old_context, "environment");
  json_t *new_variables = value_at(new_context, "environment");
  if (old_variables && new_variables) // 1.0.0 recorded none
    warn_of_members(warnings, "environment", old_variables, new_variables);
  warn_of_input(warnings, old_case, new_case);
  warn_of_options(warnings, "workload", case_workload_options, old_case, new_case);
  warn_of_options(warnings, "collector", case_collector_options, old_case, new_case);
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
    if (!values_are_equal(value_at(old_context, of_geometry[i].path),
                          value_at(new_context, of_geometry[i].path)))
      return false;
  return true;
}
