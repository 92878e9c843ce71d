#include "harness/result/identity.h"

#include "harness/result/cases.h"

static struct property option_property(const struct settings *settings, size_t index) {
  const struct option_spec *option = &settings->component->options[index];
  double value = settings->values[index];
  if (option->type == OPTION_TEXT)
    return (struct property){option->name, PROPERTY_TEXT,
                             .text = pool_utf8(settings->texts[index])};
  if (option->type == OPTION_CHOICE)
    return (struct property){option->name, PROPERTY_TEXT, .text = option->choices[(size_t)value]};
  return (struct property){option->name, PROPERTY_NUMBER,
                           option->type == OPTION_REAL ? known_real(value) : known(value)};
}

struct properties settings_properties(const struct settings *settings) {
  struct properties options = {PRESENT};
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    LIST_ADD(&options, option_property(settings, i));
  return options;
}

// A collector or a workload, with its spelling resolved.
struct meaning {
  const char *name; // or a file's path, in its plainest form
  bool is_file;
  struct properties options;
};

// `settings` is NULL if this gclab does not know the spelling. Then the names and options that
// the result recorded are all there is.
static struct meaning meaning_of(const struct settings *settings, const char *typed,
                                 const char *recorded_name, const struct properties *recorded) {
  struct meaning meaning = {IS_PRESENT(*recorded) && recorded_name ? recorded_name : typed,
                            .options = {PRESENT}};
  if (settings)
    meaning = (struct meaning){settings->component->name, .options = settings_properties(settings)};
  for (size_t i = 0; i < recorded->count; i++)
    property_set(&meaning.options, recorded->items[i]);
  return meaning;
}

static struct meaning collector_meaning(const struct catalogue *catalogue,
                                        const struct case_spec *spec) {
  struct settings settings;
  return meaning_of(catalogue->parse_collector(spec->collector, &settings) ? &settings : NULL,
                    spec->collector, spec->collector_name, &spec->collector_options);
}

// Drops each "." and "folder/..", without looking at a disk: the file may be on another machine.
static const char *plainest_path(const char *text, size_t length) {
  char *rest = pool_format("%.*s", (int)length, text);
  char *plain = pool_take(length + 2, 1), *end = plain;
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
  return plain + (*plain && *text != '/');
}

// A path may hold colons, so it ends at the first one that nothing but options follows.
static struct meaning file_meaning(const struct catalogue *catalogue,
                                   const struct case_spec *spec) {
  const char *end = spec->workload, *format = text_or_empty(spec->source.format);
  struct settings settings;
  do
    end = strchrnul(end + (*end != '\0'), ':');
  while (!catalogue->parse_file_options(end + (*end != '\0'), format, &settings));
  return (struct meaning){plainest_path(spec->workload, (size_t)(end - spec->workload)), true,
                          meaning_of(&settings, NULL, NULL, &spec->workload_options).options};
}

// A plan's entry has no kind and may lack a source. It can be a file only if it has no heap
// setting.
static struct meaning workload_meaning(const struct catalogue *catalogue,
                                       const struct case_spec *spec) {
  struct settings settings;
  bool is_known = catalogue->parse_workload(spec->workload, &settings);
  bool may_be_file = spec->kind == KIND_UNSTATED && !spec->heap_setting;
  if (!is_known && (IS_PRESENT(spec->source) || may_be_file))
    return file_meaning(catalogue, spec);
  return meaning_of(is_known ? &settings : NULL, spec->workload, spec->workload_name,
                    &spec->workload_options);
}

struct properties spec_collector_options(const struct catalogue *catalogue,
                                         const struct case_spec *spec) {
  return collector_meaning(catalogue, spec).options;
}

struct properties spec_workload_options(const struct catalogue *catalogue,
                                        const struct case_spec *spec) {
  return workload_meaning(catalogue, spec).options;
}

static int compare_texts(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

const char *options_key(struct properties options) {
  struct texts parts = {0};
  FOR_EACH (option, options)
    LIST_ADD(&parts, pool_format("%s=%d,%a,%s(%s)", text_or_empty(option.name), option.type,
                                 option.number.value, text_or_empty(option.text),
                                 option.members.count ? options_key(option.members) : ""));
  if (parts.count > 1)
    qsort(parts.items, parts.count, sizeof *parts.items, compare_texts);
  return texts_joined(parts, "\n");
}

static const char *meaning_key(struct meaning meaning) {
  return pool_format("%d%s\n%s", meaning.is_file, meaning.name, options_key(meaning.options));
}

bool spec_has_collector_like(const struct catalogue *catalogue, const struct case_spec *spec,
                             const char *text) {
  return texts_are_equal(
      meaning_key(collector_meaning(catalogue, spec)),
      meaning_key(collector_meaning(catalogue, &(struct case_spec){.collector = text})));
}

// The ways to name each part of a case, with the closest likeness first; NULL if one does not
// apply. Two cases are alike if they agree on one name of each part.
struct identity {
  // Its spelling, its meaning, a file's place, its content, and its meaning if it was not aged.
  const char *workload[5];
  const char *collector[2]; // its spelling and its meaning
  const char *size[2];      // with the heap setting; and "" for a file, whose content decides it
};

enum { LIKENESSES = 5 * 2 * 2 };

static const char *file_key(struct meaning workload, const char *hash) {
  return workload.is_file && hash ? pool_format("%s\n%s", hash, options_key(workload.options))
                                  : NULL;
}

// A release that could not age a heap measured just what age=0 does.
static const char *unaged_key(struct meaning workload, const struct case_spec *spec) {
  if (spec->kind != KIND_GRAPH || property_number(&spec->workload_options, "age") > 0)
    return NULL;
  workload.options =
      LIST_WHERE(option, workload.options,
                 !texts_are_equal(option.name, "age") && !texts_are_equal(option.name, "churn"));
  return meaning_key(workload);
}

static struct identity identity_of(const struct catalogue *catalogue,
                                   const struct case_spec *spec) {
  struct meaning workload = workload_meaning(catalogue, spec);
  return (struct identity){
      {name_as_key(spec->workload), meaning_key(workload),
       file_key(workload, spec->source.path_sha256), file_key(workload, spec->source.sha256),
       unaged_key(workload, spec)},
      {name_as_key(spec->collector), meaning_key(collector_meaning(catalogue, spec))},
      {name_as_key(pool_format("%zu %s", spec->size, text_or_empty(spec->heap_setting))),
       workload.is_file || IS_PRESENT(spec->source) ? "" : NULL}};
}

// The text that cases with this likeness have in common, or NULL.
static const char *likeness_key(const struct identity *identity, size_t likeness) {
  const char *workload = identity->workload[likeness / 4], *size = identity->size[likeness % 2];
  return workload && size
             ? pool_format("%s\t%s\t%s", workload, identity->collector[likeness / 2 % 2], size)
             : NULL;
}

bool specs_are_alike(const struct catalogue *catalogue, const struct case_spec *a,
                     const struct case_spec *b) {
  struct identity first = identity_of(catalogue, a), second = identity_of(catalogue, b);
  for (size_t likeness = 0; likeness < LIKENESSES; likeness++) {
    const char *key = likeness_key(&first, likeness);
    if (key && texts_are_equal(key, likeness_key(&second, likeness)))
      return true;
  }
  return false;
}

static const struct identity *identities_of(const struct catalogue *catalogue, struct cases cases) {
  struct identity *identities = pool_take(cases.count, sizeof *identities);
  for (size_t i = 0; i < cases.count; i++)
    identities[i] = identity_of(catalogue, &cases.items[i]->spec);
  return identities;
}

const size_t *cases_match(const struct catalogue *catalogue, struct cases cases,
                          struct cases others) {
  const struct identity *ours = identities_of(catalogue, cases);
  const struct identity *theirs = identities_of(catalogue, others);
  size_t *matches = pool_take(cases.count, sizeof *matches);
  bool *is_taken = pool_take(others.count, sizeof *is_taken);
  for (size_t i = 0; i < cases.count; i++)
    matches[i] = NOT_FOUND;
  for (size_t likeness = 0; likeness < LIKENESSES; likeness++) {
    struct places_by_key waiting = {0}; // each list is a stack, with the first of `others` on top
    for (size_t j = others.count; j-- > 0;) {
      const char *key = is_taken[j] ? NULL : likeness_key(&theirs[j], likeness);
      if (key)
        ADD_UNDER_KEY(&waiting, key, j);
    }
    for (size_t i = 0; i < cases.count && waiting.count > 0; i++) {
      const char *key = matches[i] == NOT_FOUND ? likeness_key(&ours[i], likeness) : NULL;
      size_t place = texts_find(waiting.keys, key);
      struct places *stack = place == NOT_FOUND ? NULL : &waiting.items[place];
      if (stack && stack->count > 0)
        is_taken[matches[i] = stack->items[--stack->count]] = true;
    }
  }
  return matches;
}
