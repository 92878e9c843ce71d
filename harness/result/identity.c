#include "harness/result/identity.h"

#include "base/json_input.h"
#include "base/parse.h"
#include "collectors/runtime/collector.h"
#include "harness/result/result.h"
#include "workloads/files/graph_file.h"
#include "workloads/workload.h"

#include <stdlib.h>
#include <string.h>

json_t *option_value_json(const struct option_spec *option, double value) {
  if (option->type == OPTION_CHOICE)
    return json_string(option->choices[(size_t)value]);
  return option->type == OPTION_REAL ? json_real(value) : json_integer((json_int_t)value);
}

json_t *settings_json(const struct settings *settings) {
  json_t *options = json_object();
  for (size_t i = 0; i < component_option_count(settings->component); i++) {
    const struct option_spec *option = &settings->component->options[i];
    json_object_set_new(options, option->name, option_value_json(option, settings->values[i]));
  }
  return options;
}

void file_settings_resolve(struct settings *settings, const char *format) {
  if (!setting_given(settings, "orphans"))
    setting_change(settings, "orphans",
                   format_roots_orphans(format) ? ORPHANS_ROOT : ORPHANS_GARBAGE);
}

// A collector or a workload, resolved.
struct meaning {
  char *name; // or a file's path, in its plainest form
  bool is_file;
  json_t *options;
};

static void meaning_destroy(struct meaning *meaning) {
  free(meaning->name);
  json_decref(meaning->options);
}

// `settings` is NULL if this gclab does not know the spelling. Then only the record can tell.
static struct meaning meaning_of(const json_t *entry, const char *key,
                                 const struct settings *settings) {
  char *name_key = text_format("%s_name", key), *options_key = text_format("%s_options", key);
  json_t *recorded = value_at(entry, options_key);
  const char *name = settings                                ? settings->component->name
                     : recorded && value_at(entry, name_key) ? text_at(entry, name_key)
                                                             : text_at(entry, key);
  struct meaning meaning = {text_format("%s", name),
                            .options = settings ? settings_json(settings) : json_object()};
  json_object_update(meaning.options, recorded);
  free(options_key);
  free(name_key);
  return meaning;
}

static struct meaning collector_meaning(const json_t *entry) {
  struct settings settings;
  bool is_known = collector_parse(text_at(entry, "collector"), &settings, &(struct error){""});
  return meaning_of(entry, "collector", is_known ? &settings : NULL);
}

// Drops each "." and "folder/..", without looking at a disk: the file may be on another machine.
static char *plainest_path(const char *text, size_t length) {
  char *path = text_format("%.*s", (int)length, text), *rest = path;
  char *plain = memory_zeroed(length + 2, 1), *end = plain;
  size_t folders = 0;
  for (const char *part; (part = strsep(&rest, "/"));) {
    bool goes_up = strcmp(part, "..") == 0;
    if (goes_up && folders > 0) {
      *(end = strrchr(plain, '/')) = '\0';
      folders--;
    } else if (*part && strcmp(part, ".") != 0) {
      end = stpcpy(stpcpy(end, "/"), part);
      folders += !goes_up;
    }
  }
  char *result = text_format("%s", plain + (*plain && *text != '/'));
  free(plain);
  free(path);
  return result;
}

// A path may hold colons, so it ends at the first one that nothing but options follows.
static struct meaning file_meaning(const json_t *entry) {
  const char *text = text_at(entry, "workload"), *end = text;
  struct settings settings;
  do
    end = strchrnul(end + (*end != '\0'), ':');
  while (
      !settings_parse(&settings, &file_workload.about, end + (*end != '\0'), &(struct error){""}));
  file_settings_resolve(&settings, text_at(entry, "source.format"));
  struct meaning meaning = meaning_of(entry, "workload", &settings);
  free(meaning.name);
  return (struct meaning){plainest_path(text, (size_t)(end - text)), true, meaning.options};
}

// The plans of 1.0.0 do not say which workloads are files.
static struct meaning workload_meaning(const json_t *entry) {
  struct settings settings;
  if (workload_parse(text_at(entry, "workload"), &settings, &(struct error){""}))
    return meaning_of(entry, "workload", &settings);
  bool may_be_file = !value_at(entry, "status") && !value_at(entry, "heap_setting");
  return value_at(entry, "source") || may_be_file ? file_meaning(entry)
                                                  : meaning_of(entry, "workload", NULL);
}

static json_t *options_of(struct meaning meaning) {
  free(meaning.name);
  return meaning.options;
}

json_t *case_collector_options(const json_t *entry) {
  return options_of(collector_meaning(entry));
}

json_t *case_workload_options(const json_t *entry) {
  return options_of(workload_meaning(entry));
}

static bool same_options(json_t *a, const json_t *b) {
  const char *key;
  json_t *value;
  json_object_foreach(a, key, value) {
    if (!values_are_equal(value, json_object_get(b, key)))
      return false;
  }
  return json_object_size(a) == json_object_size(b);
}

static bool same_meaning(const struct meaning *a, const struct meaning *b) {
  return a->is_file == b->is_file && strcmp(a->name, b->name) == 0 &&
         same_options(a->options, b->options);
}

bool case_has_collector_like(const json_t *entry, const char *text) {
  json_t *typed = json_pack("{so}", "collector", json_text(text));
  struct meaning a = collector_meaning(entry), b = collector_meaning(typed);
  bool same = same_meaning(&a, &b);
  meaning_destroy(&a);
  meaning_destroy(&b);
  json_decref(typed);
  return same;
}

struct identity {
  const json_t *entry;
  struct meaning collector, workload;
};

enum likeness { UNLIKE, SAME_CONTENT, SAME_PLACE, SAME_MEANING, SAME_SPELLING };

static enum likeness likeness_of_files(const struct identity *a, const struct identity *b) {
  if (!a->workload.is_file || !b->workload.is_file ||
      !same_options(a->workload.options, b->workload.options))
    return UNLIKE;
  if (json_equal(value_at(a->entry, "source.path_sha256"),
                 value_at(b->entry, "source.path_sha256")))
    return SAME_PLACE;
  return json_equal(value_at(a->entry, "source.sha256"), value_at(b->entry, "source.sha256"))
             ? SAME_CONTENT
             : UNLIKE;
}

// A file's size comes from its contents, so it does not tell two cases apart.
static enum likeness likeness_of(const struct identity *a, const struct identity *b) {
  bool are_files = a->workload.is_file && b->workload.is_file;
  if (!are_files && !case_same_size_and_heap(a->entry, b->entry))
    return UNLIKE;
  if (case_same_identity(a->entry, b->entry))
    return SAME_SPELLING;
  if (!name_equals(text_at(a->entry, "collector"), text_at(b->entry, "collector")) &&
      !same_meaning(&a->collector, &b->collector))
    return UNLIKE;
  if (name_equals(text_at(a->entry, "workload"), text_at(b->entry, "workload")) ||
      same_meaning(&a->workload, &b->workload))
    return SAME_MEANING;
  return likeness_of_files(a, b);
}

static struct identity identity_create(const json_t *entry) {
  return (struct identity){entry, collector_meaning(entry), workload_meaning(entry)};
}

static void identity_destroy(struct identity *identity) {
  meaning_destroy(&identity->collector);
  meaning_destroy(&identity->workload);
}

bool cases_are_alike(const json_t *a, const json_t *b) {
  struct identity first = identity_create(a), second = identity_create(b);
  bool alike = likeness_of(&first, &second) != UNLIKE;
  identity_destroy(&first);
  identity_destroy(&second);
  return alike;
}

size_t *cases_match(const json_t *cases, const json_t *others) {
  size_t count = json_array_size(cases), other_count = json_array_size(others);
  struct identity *all = memory_zeroed(count + other_count, sizeof *all);
  for (size_t i = 0; i < count + other_count; i++)
    all[i] =
        identity_create(i < count ? json_array_get(cases, i) : json_array_get(others, i - count));
  size_t *matches = memory_zeroed(count, sizeof *matches);
  bool *is_taken = memory_zeroed(other_count, sizeof *is_taken);
  for (size_t i = 0; i < count; i++)
    matches[i] = NO_MATCH;
  for (enum likeness wanted = SAME_SPELLING; wanted > UNLIKE; wanted--)
    for (size_t i = 0; i < count; i++)
      for (size_t j = 0; j < other_count && matches[i] == NO_MATCH; j++)
        if (!is_taken[j] && likeness_of(&all[i], &all[count + j]) == wanted)
          is_taken[matches[i] = j] = true;
  for (size_t i = 0; i < count + other_count; i++)
    identity_destroy(&all[i]);
  free(is_taken);
  free(all);
  return matches;
}
