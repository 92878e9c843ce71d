#include "harness/result/parts.h"

#include "base/terminal.h"
#include "harness/result/cases.h"
#include "harness/result/fields.h"
#include "harness/result/loaded_code.h"

static const char *planned_label(const struct case_specs *plan, size_t index) {
  return index < plan->count ? case_label(&plan->items[index]) : "absent";
}

static bool same_plan(const struct catalogue *catalogue, const struct case_specs *a,
                      const struct case_specs *b, struct error *error) {
  for (size_t i = 0; i < size_max(a->count, b->count); i++)
    if (i >= size_min(a->count, b->count) ||
        !specs_are_alike(catalogue, &a->items[i], &b->items[i]))
      return FAIL(error, "case %zu of the plan is '%s' in one and '%s' in the other", i + 1,
                  planned_label(a, i), planned_label(b, i));
  return true;
}

// Goes down to the first key that differs. `b` is NULL if the other run lacks the key.
static bool same_property(const char *place, const struct property *a, const struct property *b,
                          struct error *error) {
  if (property_equals(a, b))
    return true;
  bool are_groups = b && a->type == PROPERTY_GROUP && b->type == PROPERTY_GROUP;
  for (size_t i = 0; are_groups && a->members.count == b->members.count && i < a->members.count;
       i++) {
    const struct property *member = &a->members.items[i];
    if (!same_property(pool_format("%s.%s", place, member->name), member,
                       property_find(&b->members, member->name), error))
      return false;
  }
  return FAIL(error, "%s is %.200s in one and %.200s in the other", place,
              property_to_text(a, JSON_STYLE_SPACED),
              b ? property_to_text(b, JSON_STYLE_SPACED) : "absent");
}

static bool same_record(const char *place, const struct shape *shape, const void *a, const void *b,
                        struct error *error) {
  struct property left = record_to_property(shape, a), right = record_to_property(shape, b);
  return same_property(place, &left, &right, error);
}

// A property holds a double, which would round a large seed.
static bool same_seed(const struct integer *a, const struct integer *b, struct error *error) {
  return (a->presence == b->presence && a->value == b->value) ||
         FAIL(error, "seed is %s in one and %s in the other",
              record_to_text(&integer_shape, a, JSON_STYLE_SPACED) ?: "null",
              record_to_text(&integer_shape, b, JSON_STYLE_SPACED) ?: "null");
}

bool context_same_settings(const struct catalogue *catalogue, const struct context *a,
                           const struct context *b, struct error *error) {
  return same_seed(&a->seed, &b->seed, error) &&
         same_record("settings", &settings_shape, &a->settings, &b->settings, error) &&
         same_record("cache_model", &modelled_caches_shape, &a->cache_model, &b->cache_model,
                     error) &&
         same_record("build.version", &text_shape, &a->build.version, &b->build.version, error) &&
         same_loaded_files(a, b, error) && same_plan(catalogue, &a->plan, &b->plan, error);
}

// The plans of 1.0.0 have no hashes. There only a file's size can show that it has changed.
static bool file_differs(const struct case_spec *a, const struct case_spec *b) {
  if (IS_PRESENT(a->source) && IS_PRESENT(b->source))
    return !texts_are_equal(a->source.sha256, b->source.sha256);
  return a->size != b->size;
}

void warn_of_changed_files(const struct context *a, const struct context *b) {
  const char *last_workload = NULL;
  for (size_t i = 0; i < a->plan.count; i++) {
    const struct case_spec *spec = &a->plan.items[i];
    if (file_differs(spec, &b->plan.items[i]) && !texts_are_equal(spec->workload, last_workload))
      print_warning("the input file differs: '%s' changed between the runs. Each case keeps the "
                    "SHA-256 of what it measured.",
                    spec->workload);
    last_workload = spec->workload;
  }
}

void case_join_plan(struct case_spec *measured, struct case_spec *planned) {
  measured->collector = planned->collector;
  measured->workload = planned->workload;
  if (IS_PRESENT(measured->source))
    planned->size = measured->size;
  if (IS_PRESENT(measured->source) && IS_PRESENT(planned->source))
    planned->source = measured->source;
}
