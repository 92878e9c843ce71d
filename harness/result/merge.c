#include "harness/result/merge.h"

#include "base/parse.h"
#include "base/terminal.h"
#include "harness/result/parts.h"
#include "harness/result/result.h"

#include <stdlib.h>
#include <string.h>

static bool check_settings(const json_t *parts, const char *const *paths, struct error *error) {
  for (size_t i = 1; i < json_array_size(parts); i++)
    if (!context_same_settings(value_at(json_array_get(parts, 0), "context"),
                               value_at(json_array_get(parts, i), "context"), error))
      return FAIL_IN(error, "%s and %s are from runs with other settings", paths[0], paths[i]);
  return true;
}

// The plans agree entry by entry, but for their spelling.
static void spell_as_first(const json_t *part, const json_t *first) {
  const json_t *plan = value_at(part, "context.plan"), *cases = value_at(part, "cases");
  for (size_t i = 0; i < json_array_size(cases); i++)
    for (size_t p = 0; p < json_array_size(plan); p++)
      if (case_same_identity(json_array_get(cases, i), json_array_get(plan, p))) {
        case_join_plan(json_array_get(cases, i),
                       json_array_get(value_at(first, "context.plan"), p));
        break;
      }
}

// Keeping either copy could pair samples from different runs, so the user must choose.
static bool check_repeats(const json_t *parts, const char *const *paths, struct error *error) {
  size_t repeats = 0;
  for (size_t later = 1; later < json_array_size(parts); later++) {
    const json_t *cases = value_at(json_array_get(parts, later), "cases");
    for (size_t i = 0; i < json_array_size(cases); i++)
      for (size_t earlier = 0; earlier < later; earlier++)
        if (case_find(value_at(json_array_get(parts, earlier), "cases"),
                      json_array_get(cases, i))) {
          char *label = case_label(json_array_get(cases, i));
          print_warning("repeated: %s is in both %s and %s", label, paths[earlier], paths[later]);
          free(label);
          repeats++;
          break;
        }
  }
  return repeats == 0 || FAIL(error, "%zu case%s repeated; give each shard once", repeats,
                              repeats == 1 ? " is" : "s are");
}

// Adds a result's contexts and cases. It may itself be a merged one.
static void add_part(json_t *contexts, json_t *cases, const json_t *part) {
  json_int_t first_index = (json_int_t)json_array_size(contexts);
  json_t *context = json_copy(value_at(part, "context"));
  json_object_del(context, "plan");
  if (json_array_size(value_at(context, "parts")) > 0)
    json_array_extend(contexts, value_at(context, "parts"));
  else
    json_array_append(contexts, context);
  json_decref(context);
  for (size_t i = 0; i < json_array_size(value_at(part, "cases")); i++) {
    json_t *entry = json_copy(json_array_get(value_at(part, "cases"), i));
    json_object_set_new(entry, "part",
                        json_integer(first_index + json_integer_value(value_at(entry, "part"))));
    json_array_append_new(cases, entry);
  }
}

static void sort_by_plan(json_t *cases, const json_t *plan) {
  size_t placed = 0;
  for (size_t p = 0; p < json_array_size(plan); p++)
    for (size_t i = placed; i < json_array_size(cases); i++)
      if (case_same_identity(json_array_get(cases, i), json_array_get(plan, p))) {
        json_array_insert(cases, placed++, json_array_get(cases, i));
        json_array_remove(cases, i + 1);
        break;
      }
}

// The whole must not claim for all parts what is true of one machine only.
static void keep_what_is_shared(json_t *context, const json_t *contexts, const char *section) {
  const char *key;
  json_t *value;
  void *next;
  json_object_foreach_safe(value_at(context, section), next, key, value) {
    bool is_shared = true;
    for (size_t i = 0; i < json_array_size(contexts); i++)
      is_shared &=
          json_equal(value, json_object_get(value_at(json_array_get(contexts, i), section), key));
    if (!is_shared)
      json_object_del(value_at(context, section), key);
  }
}

// Leaves the command that would repeat the whole run.
static void remove_shard_flag(json_t *command) {
  for (size_t i = 0; i < json_array_size(command); i++) {
    const char *word = json_string_value(json_array_get(command, i));
    char *flag = text_format("%.*s", (int)strcspn(word, "="), word);
    size_t words = !name_equals(flag, "--shard") ? 0 : strchr(word, '=') ? 1 : 2;
    free(flag);
    while (words-- > 0)
      json_array_remove(command, i);
  }
}

json_t *results_merge(const json_t *parts, const char *const *paths, struct error *error) {
  if (!check_settings(parts, paths, error))
    return NULL;
  const json_t *first = json_array_get(parts, 0);
  for (size_t i = 1; i < json_array_size(parts); i++)
    warn_of_changed_files(value_at(first, "context"),
                          value_at(json_array_get(parts, i), "context"));
  for (size_t i = 1; i < json_array_size(parts); i++)
    spell_as_first(json_array_get(parts, i), first);
  if (!check_repeats(parts, paths, error))
    return NULL;
  json_t *contexts = json_array(), *cases = json_array();
  for (size_t i = 0; i < json_array_size(parts); i++)
    add_part(contexts, cases, json_array_get(parts, i));
  json_t *context = json_deep_copy(value_at(first, "context"));
  static const char *const sections[] = {"cpu", "system", "build", "environment", "counters"};
  for (size_t i = 0; i < COUNT_OF(sections); i++)
    keep_what_is_shared(context, contexts, sections[i]);
  remove_shard_flag(value_at(context, "command"));
  sort_by_plan(cases, value_at(context, "plan"));
  json_object_set_new(context, "shard", json_null());
  json_object_set_new(context, "parts", contexts);
  json_t *merged = json_pack("{ss si so so}", "format", "gclab-result", "version", RESULT_VERSION,
                             "context", context, "cases", cases);
  json_t *missing = result_missing_cases(merged);
  json_object_set_new(context, "complete", json_boolean(json_array_size(missing) == 0));
  json_decref(missing);
  return merged;
}
