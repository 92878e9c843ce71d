#include "harness/present/plot/plotter.h"

#include "base/parse.h"

#include <stdlib.h>
#include <string.h>

static size_t ok_count(const json_t *group) {
  size_t count = 0;
  for (size_t i = 0; i < json_array_size(group); i++)
    count += case_is_ok(json_array_get(group, i));
  return count;
}

const json_t *group_example(const json_t *group) {
  for (size_t i = 0; i < json_array_size(group); i++)
    if (case_is_ok(json_array_get(group, i)))
      return json_array_get(group, i);
  return json_array_get(group, 0);
}

static bool shows_more(const json_t *group, const json_t *rival) {
  if (ok_count(group) != ok_count(rival))
    return ok_count(group) > ok_count(rival);
  return number_at(group_example(group), "size") > number_at(group_example(rival), "size");
}

static json_t *one_for_each_workload(const json_t *groups) {
  json_t *chosen = json_object(), *featured = json_array(), *group = NULL;
  size_t index = 0;
  json_array_foreach(groups, index, group) {
    const char *workload = text_at(group_example(group), "workload");
    const json_t *rival = json_object_get(chosen, workload);
    if (!rival || shows_more(group, rival))
      json_object_set(chosen, workload, group);
  }
  for (void *at = json_object_iter(chosen); at; at = json_object_iter_next(chosen, at))
    json_array_append(featured, json_object_iter_value(at));
  json_decref(chosen);
  return featured;
}

// The member of the object under `key`, which `create` makes if there is none.
static json_t *member(json_t *object, const char *key, json_t *(*create)(void)) {
  if (!json_object_get(object, key))
    json_object_set_new(object, key, create());
  return json_object_get(object, key);
}

json_t *groups_that_vary(const json_t *groups, enum variation variation) {
  json_t *sorted = json_object(), *families = json_array(), *group = NULL;
  size_t index = 0;
  json_array_foreach(groups, index, group) {
    const json_t *entry = group_example(group);
    char *rest = text_format(
        "%s\n%.0f\n%s", text_at(entry, variation == VARY_OPTIONS ? "workload_name" : "workload"),
        variation == VARY_HEAP ? number_at(entry, "size") : 0,
        variation == VARY_HEAP ? "" : text_at(entry, "heap_setting"));
    json_array_append(member(sorted, rest, json_array), group);
    free(rest);
  }
  for (void *at = json_object_iter(sorted); at; at = json_object_iter_next(sorted, at))
    if (json_array_size(json_object_iter_value(at)) > 1)
      json_array_append(families, json_object_iter_value(at));
  json_decref(sorted);
  return families;
}

static const char *collector_name(const json_t *entry) {
  return text_at(entry, value_at(entry, "collector_name") ? "collector_name" : "collector");
}

static json_t *number_variants(const json_t *cases) {
  json_t *variants = json_object(), *entry = NULL;
  size_t index = 0;
  json_array_foreach(cases, index, entry) {
    json_t *typed = member(variants, collector_name(entry), json_object);
    if (!json_object_get(typed, text_at(entry, "collector")))
      json_object_set_new(typed, text_at(entry, "collector"),
                          json_integer((json_int_t)json_object_size(typed)));
  }
  return variants;
}

struct survey survey_create(const json_t *result, enum figure_width width, bool every_group) {
  json_t *groups = result_groups(result);
  // That paper's figures are of one workload in two different heaps.
  every_group |= result_has_paper(result, "reference-sweep");
  return (struct survey){.result = result,
                         .groups = groups,
                         .featured =
                             every_group ? json_incref(groups) : one_for_each_workload(groups),
                         .width = width,
                         .variants = number_variants(value_at(result, "cases")),
                         .gaps = json_object()};
}

void survey_destroy(struct survey *survey) {
  for (size_t i = 0; i < survey->figure_count; i++) {
    figure_destroy(survey->figures[i]);
    free(survey->figures[i]);
  }
  free(survey->figures);
  json_decref(survey->groups);
  json_decref(survey->featured);
  json_decref(survey->variants);
  json_decref(survey->gaps);
}

struct figure *survey_open(struct survey *survey, enum figure_shape shape, const json_t *entry) {
  struct figure *figure = memory_zeroed(1, sizeof *figure);
  *figure = (struct figure){.shape = shape, .width = survey->width, .kind = survey->kind};
  const char *label = text_at(survey->result, "context.label");
  if (*label)
    figure_note(figure, "Run: %s.", label);
  survey_note_machine(survey, figure, entry);
  return figure;
}

void survey_note_machine(const struct survey *survey, struct figure *figure, const json_t *entry) {
  const json_t *context = case_context(survey->result, entry);
  const char *processor = text_at(context, "cpu.name");
  figure_note(figure, "Processor: %s.", *processor ? processor : "unknown");
  if (strcmp(text_at(context, "settings.cache_state"), "warm") == 0)
    figure_note(figure, "Phases start with warm caches.");
}

struct figure *survey_open_group(struct survey *survey, enum figure_shape shape,
                                 const json_t *group, const char *topic, const char *variety) {
  const json_t *entry = group_example(group);
  struct figure *figure = survey_open(survey, shape, entry);
  char *label = group_label(entry);
  figure->title = figure_text(figure, "%s: %s", topic, label);
  bool alone = survey->featured != survey->groups;
  figure->subject =
      figure_text(figure, "%s %s", variety, alone ? text_at(entry, "workload") : label);
  free(label);
  return figure;
}

void survey_note_gap(struct survey *survey, const json_t *entry, const char *reason) {
  json_object_set(member(survey->gaps, reason, json_object), text_at(entry, "collector"),
                  json_true());
}

void survey_close(struct survey *survey, struct figure *figure) {
  const char *reason = NULL;
  json_t *collectors = NULL;
  json_object_foreach(survey->gaps, reason, collectors) {
    const char *list = NULL;
    for (void *at = json_object_iter(collectors); at; at = json_object_iter_next(collectors, at))
      list = figure_text(figure, "%s%s%s", list ? list : "", list ? ", " : "",
                         json_object_iter_key(at));
    figure_note(figure, "Not shown (%s): %s.", reason, list);
  }
  json_object_clear(survey->gaps);
  if (!figure_has_values(figure)) {
    figure_destroy(figure);
    free(figure);
    return;
  }
  survey->figures =
      memory_resize(survey->figures, survey->figure_count + 1, sizeof(struct figure *));
  survey->figures[survey->figure_count++] = figure;
}

size_t survey_series(const struct survey *survey, struct figure *figure, const json_t *entry) {
  const char *typed = text_at(entry, "collector"), *name = collector_name(entry);
  for (size_t i = 0; i < figure->series_count; i++)
    if (name_equals(figure->series[i].name, typed))
      return i + 1;
  const json_t *variant = json_object_get(json_object_get(survey->variants, name), typed);
  return figure_add_series(figure, typed,
                           collector_style(name, (size_t)json_integer_value(variant)));
}

const char *case_gap(const json_t *entry) {
  static const char *const words[][2] = {{"ok", "not measured"},
                                         {"skipped", "skipped"},
                                         {"out-of-memory", "out of memory"},
                                         {"timeout", "timed out"}};
  for (size_t i = 0; i < COUNT_OF(words); i++)
    if (strcmp(text_at(entry, "status"), words[i][0]) == 0)
      return words[i][1];
  return "failed";
}
