#include "harness/present/words/phrases.h"

#include "harness/result/cases.h"

#include <string.h>

enum { MOST_NAMES = 3 };

static const char *join_names(struct cases cases, size_t shown, const char *last_joint) {
  const char *names = "";
  for (size_t i = 0; i < shown; i++) {
    const char *separator = i + 1 == cases.count ? last_joint : ", ";
    names = pool_format("%s%s%s", names, i ? separator : "", cases.items[i]->spec.collector);
  }
  return shown < cases.count ? pool_format("%s and %zu more", names, cases.count - shown) : names;
}

const char *names_of(struct cases cases) {
  return join_names(cases, cases.count > MOST_NAMES + 1 ? MOST_NAMES : cases.count, " and ");
}

const char *all_names_of(struct cases cases) {
  return join_names(cases, cases.count, " and ");
}

const char *any_name_of(struct cases cases) {
  return join_names(cases, cases.count, " or ");
}

const char *plain_name(const struct result_case *entry) {
  return case_has_collector(entry, "none") ? "none (no collection)" : entry->spec.collector;
}

struct cases with_plain_names(struct cases cases) {
  struct cases named = {0};
  for (size_t i = 0; i < cases.count; i++) {
    struct result_case *copy = case_copy(cases.items[i]);
    copy->spec.collector = plain_name(cases.items[i]);
    LIST_ADD(&named, copy);
  }
  return named;
}

// An older result may lack the recorded options, but its workload may have been typed with them.
static const char *walk_name(const struct result_case *entry) {
  const char *recorded = property_text(&entry->spec.workload_options, "traverse");
  if (*recorded)
    return recorded;
  const char *typed = strstr(entry->spec.workload, ":traverse=");
  if (typed) {
    typed += strlen(":traverse=");
    return pool_format("%.*s", (int)strcspn(typed, ":"), typed);
  }
  return texts_are_equal(entry->operation, "look-up") ? "lookup" : NULL;
}

const char *walk_phrase(const struct result_case *entry) {
  static const char *const walks[][2] = {
      {"depth", "depth first"},
      {"breadth", "breadth first"},
      {"mirror", "depth first, last field first"},
      {"shuffled", "depth first, with the fields in random order"},
      {"lookup", "a series of look-ups"},
  };
  const char *name = walk_name(entry);
  for (size_t i = 0; i < COUNT_OF(walks); i++)
    if (texts_are_equal(name, walks[i][0]))
      return walks[i][1];
  return name ? pool_format("'%s'", name) : NULL;
}
