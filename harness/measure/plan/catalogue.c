#include "harness/measure/plan/choice.h"

#include "harness/result/traits.h"
#include "workloads/files/graph_file.h"

void file_settings_resolve(struct settings *settings, const char *format) {
  if (!setting_given(settings, "orphans"))
    setting_change(settings, "orphans",
                   format_roots_orphans(format) ? ORPHANS_ROOT : ORPHANS_GARBAGE);
}

struct texts collector_trait_names(const struct collector *collector) {
  unsigned traits = collector->traits;
  const bool declares[DECLARED_TRAITS] = {
      [DECLARES_MOVES] = traits & TRAIT_MOVES,
      [DECLARES_KEEPS_ORDER] = traits & TRAIT_KEEPS_ORDER,
      [DECLARES_KEEPS_GARBAGE] = traits & TRAIT_KEEPS_GARBAGE,
      [DECLARES_KEEPS_CYCLES] = traits & TRAIT_KEEPS_CYCLES,
      [DECLARES_OPAQUE] = traits & TRAIT_OPAQUE,
      [DECLARES_FORKS] = traits & TRAIT_FORKS,
      [DECLARES_LAYOUT_CONTROL] = traits & TRAIT_LAYOUT_CONTROL,
      [DECLARES_CONCURRENT] = traits & TRAIT_CONCURRENT,
      [DECLARES_NEVER_TRACES] =
          !collector->collect || traits & (TRAIT_KEEPS_GARBAGE | TRAIT_KEEPS_CYCLES),
      [DECLARES_FREES_BY_HAND] = collector->free_object,
      [DECLARES_FORESEES] = collector->foresee_visit,
      // This is a role that gclab gives, so that a user's copy of the file does not inherit it.
      [DECLARES_BASELINE] = texts_are_equal(collector->about.name, "cheney"),
  };
  struct texts names = {PRESENT};
  for (enum declared_trait trait = 0; trait < DECLARED_TRAITS; trait++)
    if (declares[trait])
      LIST_ADD(&names, declared_trait_names[trait]);
  return names;
}

static bool parse_collector(const char *text, struct settings *settings) {
  return collector_parse(text, settings, &(struct error){""});
}

static bool parse_workload(const char *text, struct settings *settings) {
  return workload_parse(text, settings, &(struct error){""});
}

static bool parse_file_options(const char *text, const char *format, struct settings *settings) {
  if (!settings_parse(settings, &file_workload.about, text, &(struct error){""}))
    return false;
  file_settings_resolve(settings, format);
  return true;
}

const struct catalogue built_in_catalogue = {parse_collector, parse_workload, parse_file_options};
