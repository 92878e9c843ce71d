#include "harness/result/result.h"

#include "base/parse.h"
#include "base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *value_at(const json_t *object, const char *path) {
  size_t bytes = strcspn(path, ".");
  json_t *value = json_object_getn(object, path, bytes);
  if (path[bytes])
    return value_at(value, path + bytes + 1);
  return json_is_null(value) ? NULL : value;
}

double number_at(const json_t *object, const char *path) {
  const json_t *value = value_at(object, path);
  if (json_is_object(value))
    value = json_object_get(value, "median");
  return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *text_at(const json_t *object, const char *path) {
  const char *text = json_string_value(value_at(object, path));
  return text ? text : "";
}

static bool same_name(const json_t *a, const json_t *b, const char *key) {
  return name_equals(text_at(a, key), text_at(b, key));
}

bool values_are_equal(const json_t *a, const json_t *b) {
  if (json_is_number(a) && json_is_number(b))
    return json_number_value(a) == json_number_value(b);
  return a == b || json_equal(a, b);
}

static bool same_size(const json_t *a, const json_t *b) {
  return values_are_equal(value_at(a, "size"), value_at(b, "size"));
}

// Such cases ran in the same rounds, so their samples pair.
static bool case_same_group(const json_t *a, const json_t *b) {
  return same_size(a, b) && same_name(a, b, "workload") && same_name(a, b, "heap_setting");
}

bool case_same_size_and_heap(const json_t *a, const json_t *b) {
  return (same_size(a, b) || (value_at(a, "source") && value_at(b, "source"))) &&
         same_name(a, b, "heap_setting");
}

bool case_same_identity(const json_t *a, const json_t *b) {
  return same_name(a, b, "collector") && same_name(a, b, "workload") &&
         case_same_size_and_heap(a, b);
}

json_t *case_find(const json_t *cases, const json_t *wanted) {
  for (size_t i = 0; i < json_array_size(cases); i++)
    if (case_same_identity(json_array_get(cases, i), wanted))
      return json_array_get(cases, i);
  return NULL;
}

bool source_has_many_orphans(const json_t *source) {
  const double share = 0.1;
  return source && strcmp(text_at(source, "format"), "graph") != 0 &&
         (number_at(source, "unreachable_share") > share ||
          number_at(source, "unreachable_objects") > share * number_at(source, "objects"));
}

bool case_is_ok(const json_t *entry) {
  return strcmp(text_at(entry, "status"), "ok") == 0;
}

bool case_has_failed(const json_t *entry) {
  const char *status = text_at(entry, "status");
  return strcmp(status, "failed") == 0 || strcmp(status, "timeout") == 0;
}

bool case_is_program(const json_t *entry) {
  return strcmp(text_at(entry, "kind"), "program") == 0 || value_at(entry, "phases.total");
}

bool case_has_collector(const json_t *entry, const char *name) {
  const char *typed = text_at(entry, "collector");
  char *bare = text_format("%.*s", (int)strcspn(typed, ":"), typed);
  bool has = name_equals(bare, name);
  free(bare);
  return has;
}

bool case_collects(const json_t *entry) {
  return !case_has_collector(entry, "none") && !case_has_collector(entry, "malloc");
}

static bool counts_operations(const json_t *entry, const char *phase) {
  return value_at(entry, "operations") &&
         (case_is_program(entry) || strncmp(phase, "traverse", strlen("traverse")) == 0);
}

double case_divisor(const json_t *entry, const char *phase) {
  double count =
      number_at(entry, counts_operations(entry, phase) ? "operations" : "heap.live_objects");
  return count > 0 ? count : NAN;
}

const char *case_divisor_name(const json_t *entry, const char *phase) {
  if (!counts_operations(entry, phase))
    return "object";
  return value_at(entry, "operation") ? text_at(entry, "operation") : "operation";
}

char *group_label(const json_t *entry) {
  const char *heap = text_at(entry, "heap_setting");
  bool has_heap = *heap && strcmp(heap, "default") != 0;
  return text_format("%s, %s%s%s", text_at(entry, "workload"),
                     format_bytes(number_at(entry, "size")).text, has_heap ? ", heap " : "",
                     has_heap ? heap : "");
}

char *case_label(const json_t *entry) {
  char *group = group_label(entry);
  char *label = text_format("%s on %s", text_at(entry, "collector"), group);
  free(group);
  return label;
}

json_t *result_groups(const json_t *result) {
  return cases_grouped(value_at(result, "cases"));
}

json_t *cases_grouped(const json_t *cases) {
  json_t *groups = json_array();
  for (size_t i = 0; i < json_array_size(cases); i++) {
    json_t *entry = json_array_get(cases, i), *group = NULL;
    for (size_t g = json_array_size(groups); g-- > 0 && !group;)
      if (case_same_group(json_array_get(json_array_get(groups, g), 0), entry))
        group = json_array_get(groups, g);
    if (group)
      json_array_append(group, entry);
    else
      json_array_append_new(groups, json_pack("[O]", entry));
  }
  return groups;
}

json_t *cases_that_are_ok(const json_t *cases) {
  json_t *chosen = json_array();
  for (size_t i = 0; i < json_array_size(cases); i++)
    if (case_is_ok(json_array_get(cases, i)))
      json_array_append(chosen, json_array_get(cases, i));
  return chosen;
}

json_t *result_missing_cases(const json_t *result) {
  const json_t *plan = value_at(result, "context.plan");
  json_t *missing = json_array();
  for (size_t i = 0; i < json_array_size(plan); i++)
    if (!case_find(value_at(result, "cases"), json_array_get(plan, i)))
      json_array_append(missing, json_array_get(plan, i));
  return missing;
}

const json_t *case_context(const json_t *result, const json_t *entry) {
  const json_t *index = value_at(entry, "part");
  const json_t *part =
      index ? json_array_get(value_at(result, "context.parts"), (size_t)json_integer_value(index))
            : NULL;
  return part ? part : value_at(result, "context");
}

bool result_has_paper(const json_t *result, const char *paper) {
  const json_t *papers = value_at(result, "context.papers");
  for (size_t i = 0; i < json_array_size(papers); i++) {
    const char *name = json_string_value(json_array_get(papers, i));
    if (name && name_equals(name, paper))
      return true;
  }
  return false;
}
