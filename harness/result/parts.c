#include "harness/result/parts.h"

#include "base/terminal.h"
#include "harness/result/identity.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <string.h>

// A new object with what must be equal for a resume or a merge.
static json_t *context_repeatable_part(const json_t *context) {
  return json_pack("{sO? sO? sO? s{sO?} sO?}", "seed", value_at(context, "seed"), "settings",
                   value_at(context, "settings"), "cache_model", value_at(context, "cache_model"),
                   "build", "version", value_at(context, "build.version"), "plan",
                   value_at(context, "plan"));
}

static bool same_plan(const json_t *a, const json_t *b, struct error *error) {
  size_t count = size_max(json_array_size(a), json_array_size(b));
  for (size_t i = 0; i < count; i++) {
    const json_t *left = json_array_get(a, i), *right = json_array_get(b, i);
    if (left && right && cases_are_alike(left, right))
      continue;
    char *left_label = case_label(left), *right_label = case_label(right);
    error_set(error, "case %zu of the plan is '%s' in one and '%s' in the other", i + 1,
              left ? left_label : "absent", right ? right_label : "absent");
    free(left_label);
    free(right_label);
    return false;
  }
  return true;
}

// `place` is the path of the two values, with a dot in front.
static bool same_value(json_t *a, json_t *b, const char *place, struct error *error) {
  if (strcmp(place, ".plan") == 0)
    return same_plan(a, b, error);
  if (json_is_object(a) && json_is_object(b) && json_object_size(a) == json_object_size(b)) {
    const char *key;
    json_t *value;
    json_object_foreach(a, key, value) {
      char *inner = text_format("%s.%s", place, key);
      bool same = same_value(value, json_object_get(b, key), inner, error);
      free(inner);
      if (!same)
        return false;
    }
    return true;
  }
  if (json_equal(a, b))
    return true;
  char *left = json_dumps(a, JSON_ENCODE_ANY), *right = json_dumps(b, JSON_ENCODE_ANY);
  error_set(error, "%s is %.200s in one and %.200s in the other", place + 1, left ? left : "absent",
            right ? right : "absent");
  free(left);
  free(right);
  return false;
}

bool context_same_settings(const json_t *a, const json_t *b, struct error *error) {
  json_t *left = context_repeatable_part(a), *right = context_repeatable_part(b);
  bool same = same_value(left, right, "", error);
  json_decref(left);
  json_decref(right);
  return same;
}

// The plans of 1.0.0 have no hashes. There only a file's size can show that it has changed.
static bool file_differs(const json_t *a, const json_t *b) {
  const char *key = value_at(a, "source") && value_at(b, "source") ? "source.sha256" : "size";
  return !json_equal(value_at(a, key), value_at(b, key));
}

void warn_of_changed_files(const json_t *a, const json_t *b) {
  const json_t *plan = value_at(a, "plan"), *other_plan = value_at(b, "plan"), *last = NULL;
  for (size_t i = 0; i < json_array_size(plan); i++) {
    const json_t *entry = json_array_get(plan, i), *workload = value_at(entry, "workload");
    if (file_differs(entry, json_array_get(other_plan, i)) && !json_equal(workload, last))
      print_warning("the input file differs: '%s' changed between the runs. Each case keeps the "
                    "SHA-256 of what it measured.",
                    json_string_value(workload));
    last = workload;
  }
}

json_t *source_identity_json(const json_t *source) {
  if (!source)
    return NULL;
  return json_pack("{sO* sO* sO*}", "format", value_at(source, "format"), "sha256",
                   value_at(source, "sha256"), "path_sha256", value_at(source, "path_sha256"));
}

void case_join_plan(json_t *entry, json_t *plan_entry) {
  json_object_set(entry, "collector", value_at(plan_entry, "collector"));
  json_object_set(entry, "workload", value_at(plan_entry, "workload"));
  if (value_at(entry, "source"))
    json_object_set(plan_entry, "size", value_at(entry, "size"));
  if (value_at(entry, "source") && value_at(plan_entry, "source"))
    json_object_set_new(plan_entry, "source", source_identity_json(value_at(entry, "source")));
}
