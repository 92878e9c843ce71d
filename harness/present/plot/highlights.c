#include "harness/present/plot/plot.h"

// Each list has the kinds in order of preference, and ends with NULL.
static const char *const overview_kinds[] = {"appel-bendiksen", "tian",    "sort-time", "scatter",
                                             "ageing",          "summary", "threads",   "sizes",
                                             "heap-sizes",      "times",   NULL};
static const char *const graph_kinds[] = {"tradeoff", "times", NULL};
static const char *const program_kinds[] = {"times", "tradeoff", NULL};
static const char *const explaining_kinds[] = {"cycles", "misses", "heap-map", "pauses", NULL};

static struct picture *first_of(struct picture_list pictures, const char *const *kinds) {
  struct picture *first = NULL;
  for (; *kinds && !first; kinds++)
    first = LIST_FIND(picture, pictures, texts_are_equal(picture->kind->name, *kinds));
  return first;
}

struct gallery gallery_of(struct pictures pictures) {
  struct picture_list all = {0};
  FOR_EACH_POINTER (picture, pictures)
    LIST_ADD(&all, picture);
  struct gallery gallery = {first_of(all, overview_kinds)};
  FOR_EACH (picture, all)
    if (picture != gallery.overview)
      ADD_UNDER_KEY(&gallery.by_group, picture->group ? group_key(picture->group) : "", picture);
  return gallery;
}

struct group_highlights group_highlights(const struct gallery *gallery, struct cases group) {
  const struct result_case *entry = group_example(group);
  struct picture_list all = LIST_UNDER_KEY(gallery->by_group, group_key(&entry->spec));
  struct picture *shows = first_of(all, case_is_program(entry) ? program_kinds : graph_kinds);
  struct picture *explains =
      (IS_PRESENT(entry->spec.source) ? first_of(all, TEXT_LIST("types")) : NULL)
          ?: first_of(all, explaining_kinds);
  return (struct group_highlights){
      shows, explains, LIST_WHERE(picture, all, picture != shows && picture != explains)};
}
