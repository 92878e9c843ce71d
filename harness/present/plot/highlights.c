#include "harness/present/plot/plot.h"

// Each list has the kinds in order of preference, and ends with NULL.
static const char *const overview_kinds[] = {
    "appel-bendiksen", "tian",  "sort-time",  "scatter", "summary",
    "threads",         "sizes", "heap-sizes", "times",   NULL};
static const char *const graph_kinds[] = {"tradeoff", "times", NULL};
static const char *const program_kinds[] = {"times", "tradeoff", NULL};
static const char *const explaining_kinds[] = {"cycles", "misses", "heap-map", "pauses", NULL};

bool picture_is_of_group(const struct picture *picture, const struct result_case *entry) {
  return picture->group && specs_share_group(picture->group, &entry->spec);
}

// With NULL as the entry, a picture of any group or of none will do.
static const struct picture *first_of(const struct pictures *pictures, const char *const *kinds,
                                      const struct result_case *entry,
                                      const struct picture *taken) {
  for (; *kinds; kinds++)
    FOR_EACH_POINTER (picture, *pictures)
      if (picture != taken && texts_are_equal(picture->kind->name, *kinds) &&
          (!entry || picture_is_of_group(picture, entry)))
        return picture;
  return NULL;
}

const struct picture *overview_picture(const struct pictures *pictures) {
  return first_of(pictures, overview_kinds, NULL, NULL);
}

struct group_highlights group_highlights(const struct pictures *pictures,
                                         const struct result_case *entry) {
  const struct picture *overview = overview_picture(pictures);
  return (struct group_highlights){
      first_of(pictures, case_is_program(entry) ? program_kinds : graph_kinds, entry, overview),
      first_of(pictures, explaining_kinds, entry, overview)};
}
