#include "harness/present/plot/plotter.h"

// Each of the two options is given as ":name=".
static const char *without_options(const char *typed, const char *first, const char *second) {
  const char *kept = "";
  for (const char *part = typed, *end; *part; part = end) {
    end = strchrnul(part + 1, ':');
    if (strncmp(part, first, strlen(first)) != 0 && strncmp(part, second, strlen(second)) != 0)
      kept = pool_format("%s%.*s", kept, (int)(end - part), part);
  }
  return kept;
}

const char *workload_without_scatter(const char *workload) {
  return without_options(workload, ":scatter=", ":order=");
}

const char *workload_without_churn(const char *workload) {
  return without_options(workload, ":churn=", ":churn=");
}

const char *collector_without_threads(const char *collector) {
  return without_options(collector, ":threads=", ":markers=");
}

// A text made of all that the members of a family have in common.
static const char *family_key(const struct case_spec *spec, enum family_variable variable) {
  const char *heap = text_or_empty(spec->heap_setting);
  if (variable == VARY_SIZE)
    return pool_format("%s\n%s", spec->workload, heap);
  if (variable == VARY_HEAP)
    return pool_format("%s\n%zu", spec->workload, spec->size);
  if (variable == VARY_SCATTER)
    return pool_format("%s\n%zu", workload_without_scatter(spec->workload), spec->size);
  if (variable == VARY_CHURN)
    return pool_format("%s\n%zu", workload_without_churn(spec->workload), spec->size);
  if (variable == VARY_OPTIONS)
    return pool_format("%s\n%s", text_or_empty(spec->workload_name), heap);
  return spec->workload;
}

struct group_families group_families(struct case_groups groups, enum family_variable variable) {
  struct group_families families = {0};
  FOR_EACH (group, groups)
    ADD_UNDER_KEY(&families, family_key(&group_example(group)->spec, variable), group);
  return families;
}

static bool shows_more(struct cases group, struct cases rival) {
  size_t ok_count = cases_that_are_ok(group).count, rival_ok_count = cases_that_are_ok(rival).count;
  if (ok_count != rival_ok_count)
    return ok_count > rival_ok_count;
  return group_example(group)->spec.size > group_example(rival)->spec.size;
}

struct case_groups one_group_per_workload(struct case_groups groups) {
  struct case_groups chosen = {0};
  FOR_EACH (family, group_families(groups, VARY_SIZE_AND_HEAP)) {
    struct cases best = family.items[0];
    for (size_t j = 1; j < family.count; j++)
      if (shows_more(family.items[j], best))
        best = family.items[j];
    LIST_ADD(&chosen, best);
  }
  return chosen;
}
