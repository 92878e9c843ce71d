#include "harness/result/identity.h"

#include "harness/result/cases.h"

static struct property option_property(const struct option_spec *option, double value) {
  if (option->type == OPTION_CHOICE)
    return (struct property){option->name, PROPERTY_TEXT, .text = option->choices[(size_t)value]};
  return (struct property){option->name, PROPERTY_NUMBER,
                           option->type == OPTION_REAL ? known_real(value) : known(value)};
}

struct properties settings_properties(const struct settings *settings) {
  struct properties options = {PRESENT};
  for (size_t i = 0; i < component_option_count(settings->component); i++)
    LIST_ADD(&options, option_property(&settings->component->options[i], settings->values[i]));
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

static bool same_meaning(struct meaning a, struct meaning b) {
  return a.is_file == b.is_file && strcmp(a.name, b.name) == 0 &&
         properties_are_equal(&a.options, &b.options);
}

bool spec_has_collector_like(const struct catalogue *catalogue, const struct case_spec *spec,
                             const char *text) {
  return same_meaning(collector_meaning(catalogue, spec),
                      collector_meaning(catalogue, &(struct case_spec){.collector = text}));
}

struct identity {
  const struct case_spec *spec;
  struct meaning collector, workload;
};

static struct identity identity_of(const struct catalogue *catalogue,
                                   const struct case_spec *spec) {
  return (struct identity){spec, collector_meaning(catalogue, spec),
                           workload_meaning(catalogue, spec)};
}

enum likeness { UNLIKE, SAME_CONTENT, SAME_PLACE, SAME_MEANING, SAME_SPELLING };

static bool same_hash(const char *a, const char *b) {
  return a && texts_are_equal(a, b);
}

static enum likeness likeness_of(const struct identity *a, const struct identity *b) {
  // A file's size comes from its contents, so it does not tell two cases apart.
  bool are_files = a->workload.is_file && b->workload.is_file;
  if (!are_files && !specs_share_size_and_heap(a->spec, b->spec))
    return UNLIKE;
  if (specs_are_equal(a->spec, b->spec))
    return SAME_SPELLING;
  if (!name_equals(a->spec->collector, b->spec->collector) &&
      !same_meaning(a->collector, b->collector))
    return UNLIKE;
  if (name_equals(a->spec->workload, b->spec->workload) || same_meaning(a->workload, b->workload))
    return SAME_MEANING;
  if (!are_files || !properties_are_equal(&a->workload.options, &b->workload.options))
    return UNLIKE;
  if (same_hash(a->spec->source.path_sha256, b->spec->source.path_sha256))
    return SAME_PLACE;
  return same_hash(a->spec->source.sha256, b->spec->source.sha256) ? SAME_CONTENT : UNLIKE;
}

bool specs_are_alike(const struct catalogue *catalogue, const struct case_spec *a,
                     const struct case_spec *b) {
  struct identity first = identity_of(catalogue, a), second = identity_of(catalogue, b);
  return likeness_of(&first, &second) != UNLIKE;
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
    matches[i] = NO_MATCH;
  for (enum likeness wanted = SAME_SPELLING; wanted > UNLIKE; wanted--)
    for (size_t i = 0; i < cases.count; i++)
      for (size_t j = 0; j < others.count && matches[i] == NO_MATCH; j++)
        if (!is_taken[j] && likeness_of(&ours[i], &theirs[j]) == wanted)
          is_taken[matches[i] = j] = true;
  return matches;
}
