#include "harness/measure/plan/suite.h"

#include "base/json_input.h"
#include "harness/measure/plan/choice.h"

enum { SUITE_VERSION = 1 };
enum value_type { TEXT = 1, NUMBER = 2, SWITCH = 4 };
static const char built_in_folder[] = "harness/suites/";

static const struct key_spec {
  const char *name, *singular, *flag;
  unsigned types;
  bool is_list, in_entry;
} keys[SUITE_KEY_COUNT] = {
    [SUITE_NAME] = {"name", NULL, NULL, TEXT},
    [SUITE_SUMMARY] = {"summary", NULL, NULL, TEXT},
    [SUITE_PAPERS] = {"papers", NULL, NULL, TEXT, true},
    [SUITE_LABEL] = {"label", NULL, "label", TEXT},
    [SUITE_COLLECTORS] = {"collectors", NULL, "collector", TEXT, true, true},
    [SUITE_WORKLOADS] = {"workloads", NULL, "workload", TEXT, true},
    [SUITE_SIZES] = {"sizes", "size", "size", TEXT | NUMBER, true, true},
    [SUITE_HEAPS] = {"heap", NULL, "heap", TEXT | NUMBER, true, true},
    [SUITE_HEAP_FACTORS] = {"heap_factors", NULL, "heap-factor", NUMBER, true, true},
    [SUITE_MIN_HEAP] = {"min_heap", NULL, "min-heap", SWITCH},
    [SUITE_REPEAT] = {"repeat", NULL, "repeat", NUMBER},
    [SUITE_SEED] = {"seed", NULL, "seed", NUMBER},
    [SUITE_COUNTERS] = {"counters", NULL, "counters", TEXT},
    [SUITE_EVENTS] = {"events", NULL, "events", TEXT, true},
    [SUITE_CACHE] = {"cache", NULL, "cache", TEXT},
    [SUITE_CACHE_STATE] = {"cache_state", NULL, "cache-state", TEXT},
    [SUITE_HUGE_PAGES] = {"huge_pages", NULL, "huge-pages", SWITCH},
    [SUITE_CURVES] = {"curves", NULL, "curves", SWITCH},
    [SUITE_TIMEOUT] = {"timeout", NULL, "timeout", NUMBER},
};

static bool read_item(struct suite_value *value, unsigned types, const json_t *item,
                      struct error *error) {
  if (types & TEXT && json_is_string(item))
    LIST_ADD(value, pool_text(json_string_value(item)));
  else if (types & NUMBER && json_is_integer(item))
    LIST_ADD(value, pool_format("%lld", json_integer_value(item)));
  else if (types & NUMBER && json_is_real(item))
    LIST_ADD(value, pool_format("%.15g", json_real_value(item)));
  else if (types & SWITCH && json_is_boolean(item))
    LIST_ADD(value, pool_text(switch_names[json_is_true(item)]));
  else
    return FAIL(error, "expected %s",
                types & SWITCH    ? "true or false"
                : types == NUMBER ? "a number"
                : types == TEXT   ? "text in quotes"
                                  : "a size, such as \"64M\"");
  return true;
}

static bool read_value(struct suite *suite, enum suite_key key, const json_t *json,
                       const char *place, struct error *error) {
  struct suite_value *value = &suite->values[key];
  if (value->origin)
    return FAIL(error, "%s: give '%s' or '%s', not both", place, keys[key].name,
                keys[key].singular);
  value->origin = pool_format("%s: %s", place, keys[key].name);
  if (!keys[key].is_list || !json_is_array(json))
    return read_item(value, keys[key].types, json, error) || FAIL_IN(error, "%s", value->origin);
  for (size_t i = 0; i < json_array_size(json); i++)
    if (!read_item(value, keys[key].types, json_array_get(json, i), error))
      return FAIL_IN(error, "%s[%zu]", value->origin, i);
  return true;
}

// Reads all but the workloads.
static bool read_values(struct suite *suite, const json_t *json, const char *place, bool is_entry,
                        struct error *error) {
  const char *known[2 * SUITE_KEY_COUNT + 4] = {is_entry ? "workload" : "format", "version",
                                                "$schema"};
  size_t count = is_entry ? 1 : 3;
  for (size_t key = 0; key < SUITE_KEY_COUNT; key++) {
    const char *spellings[] = {keys[key].name, keys[key].singular};
    for (size_t i = 0; i < 2 && spellings[i] && (!is_entry || keys[key].in_entry); i++) {
      const json_t *value = json_object_get(json, known[count++] = spellings[i]);
      if (value && key != SUITE_WORKLOADS &&
          !read_value(suite, (enum suite_key)key, value, place, error))
        return false;
    }
  }
  return json_check_keys(json, known, error) || FAIL_IN(error, "%s", place);
}

static bool read_entry(struct suite *entry, const json_t *json, const char *place,
                       struct error *error) {
  struct suite_value *workload = &entry->values[SUITE_WORKLOADS];
  workload->origin = place;
  if (json_is_object(json) && !read_values(entry, json, place, true, error))
    return false;
  return read_item(workload, TEXT, json_is_object(json) ? json_object_get(json, "workload") : json,
                   error) ||
         FAIL(error, "%s: expected a workload in quotes, or an object with \"workload\"", place);
}

static bool check_format(const json_t *json, struct error *error) {
  const json_t *format = json_object_get(json, "format");
  const json_t *version = json_object_get(json, "version");
  if (!json_is_object(json))
    return FAIL(error,
                "a suite is a JSON object, such as {\"collectors\": [...], \"workloads\": [...]}");
  if (json_object_get(json, "objects") || json_object_get(json, "snapshot"))
    return FAIL(error, "this is a workload, not a suite; put -w before it");
  if (format && (!json_is_string(format) || strcmp(json_string_value(format), "gclab-suite") != 0))
    return FAIL(error, "format: expected \"gclab-suite\"; this is not a suite file");
  if (version && json_number_value(version) > SUITE_VERSION)
    return FAIL(error, "version: %g is newer than this gclab reads; upgrade gclab",
                json_number_value(version));
  return !version || json_number_value(version) == SUITE_VERSION ||
         FAIL(error, "version: expected %d", SUITE_VERSION);
}

static bool read_suite(struct suite *suite, const json_t *json, const char *place,
                       struct error *error) {
  if (!check_format(json, error))
    return FAIL_IN(error, "%s", place);
  if (!read_values(suite, json, place, false, error))
    return false;
  const json_t *workloads = json_object_get(json, "workloads");
  bool is_list = json_is_array(workloads);
  if (is_list && json_array_size(workloads) == 0)
    return FAIL(error, "%s: workloads: the list is empty", place);
  suite->entry_count = is_list ? json_array_size(workloads) : workloads != NULL;
  suite->entries = pool_take(suite->entry_count, sizeof *suite->entries);
  for (size_t i = 0; i < suite->entry_count; i++)
    if (!read_entry(&suite->entries[i], is_list ? json_array_get(workloads, i) : workloads,
                    pool_format("%s: workloads[%zu]", place, i), error))
      return false;
  return true;
}

const char *const *suite_names(void) {
  struct texts names = {0};
  size_t prefix = strlen(built_in_folder);
  for (const struct embedded_file *file = embedded_files; file->path; file++)
    if (strncmp(file->path, built_in_folder, prefix) == 0)
      LIST_ADD(&names,
               pool_format("%.*s", (int)strcspn(file->path + prefix, "."), file->path + prefix));
  LIST_ADD(&names, NULL);
  return names.items;
}

static json_t *read_built_in(const char *name, struct error *error) {
  const char *const *names = suite_names();
  size_t index = 0;
  if (!parse_name(name, names, "suite", &index, error))
    return NULL;
  const char *path = pool_format("%s%s.json", built_in_folder, names[index]);
  return json_loads(embedded_text(path), JSON_REJECT_DUPLICATES, NULL);
}

bool suite_load(struct suite *suite, const char *name_or_path, struct error *error) {
  *suite = (struct suite){0};
  json_t *json = read_built_in(name_or_path, error);
  if (!json && (strpbrk(name_or_path, "./") || workload_path_length(name_or_path, NULL) > 0)) {
    const char *slash = strrchr(name_or_path, '/');
    if (slash && !path_is_stream(name_or_path))
      suite->folder = pool_format("%.*s", (int)(slash - name_or_path), name_or_path);
    json = json_read_file(name_or_path, error);
  } else if (!json && workload_parse(name_or_path, &(struct settings){0}, &(struct error){""})) {
    error_set(error, "'%s' is a workload, not a suite; put -w before it", name_or_path);
  }
  bool read = json && read_suite(suite, json, input_name(name_or_path), error);
  json_decref(json);
  return read;
}

void suite_add_flag(struct suite *suite, enum suite_key key, const char *flag, const char *text) {
  struct suite_value *value = &suite->values[key];
  if (!value->from_flag)
    *value = (struct suite_value){.origin = pool_format("--%s", flag), .from_flag = true};
  bool is_file_with_comma =
      key == SUITE_WORKLOADS && memchr(text, ',', workload_path_length(text, NULL));
  if (!keys[key].is_list || is_file_with_comma) {
    LIST_ADD(value, pool_text(text));
    return;
  }
  FOR_EACH (item, split_text(text, ','))
    LIST_ADD(value, item);
}

bool suite_blame(const struct suite_value *value, struct error *error) {
  return FAIL_IN(error, "%s", value->origin ? value->origin : "the default");
}

const char *suite_flag_name(enum suite_key key) {
  return keys[key].flag;
}

const char *suite_text(const struct suite *suite, enum suite_key key, const char *otherwise) {
  return suite->values[key].count > 0 ? suite->values[key].items[0] : otherwise;
}
