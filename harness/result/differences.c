#include "harness/result/differences.h"

#include "harness/result/fields.h"
#include "harness/result/metric.h"

enum { TO_JOIN = TO_MERGE | TO_RESUME };

// Keys of a context, and the purposes for which they and all that they hold must be equal.
static const struct aspect {
  const char *key, *topic;
  unsigned purposes;
} aspects[] = {
    {"cpu.name", "machine", TO_COMPARE | TO_RESUME},
    {"cpu.core_type", "machine", TO_COMPARE},
    {"system.host", "machine", TO_COMPARE},
    {"system.kernel", "machine", TO_COMPARE},
    {"system.governor", "machine", TO_COMPARE},
    {"system.huge_page_mode", "machine", TO_COMPARE},
    {"build.version", "build", TO_COMPARE | TO_JOIN},
    {"build.compiler", "build", TO_COMPARE | TO_RESUME},
    {"build.flags", "build", TO_COMPARE | TO_RESUME},
    {"settings", "method", TO_JOIN},
    {"settings.cache_state", "method", TO_COMPARE},
    {"settings.huge_pages", "method", TO_COMPARE | TO_COMPARE_ESTIMATES},
    {"shard", "shard", TO_RESUME},
    {"counters.hardware", "counter source", TO_COMPARE | TO_RESUME},
    {"counters.model", "counter source", TO_COMPARE},
    {"cache_model.name", "cache geometry", TO_JOIN},
    {"cache_model.line_bytes", "cache geometry", TO_COMPARE | TO_COMPARE_MISSES | TO_JOIN},
    {"cache_model.l1", "cache geometry", TO_COMPARE | TO_COMPARE_MISSES | TO_JOIN},
    {"cache_model.l2", "cache geometry", TO_COMPARE | TO_COMPARE_MISSES | TO_JOIN},
    {"cache_model.llc", "cache geometry", TO_COMPARE | TO_COMPARE_MISSES | TO_JOIN},
    {"cache_model.dtlb", "cache geometry", TO_COMPARE | TO_COMPARE_MISSES | TO_JOIN},
    {"core_model.version", "model", TO_COMPARE_ESTIMATES},
};

// Either value is NULL if it is missing.
static void add_texts(struct differences *list, const char *topic, const char *name,
                      const char *was, const char *is) {
  if (!texts_are_equal(was, is))
    LIST_ADD(list, (struct difference){topic, name, was ?: "unknown", is ?: "unknown"});
}

static const char *value_text(const struct property *value) {
  return value && value->type != PROPERTY_NULL ? property_to_text(value, JSON_STYLE_SPACED) : NULL;
}

// Goes down to the keys that differ. Either property may be NULL.
static void add_property(struct differences *list, const char *topic, const char *name,
                         const struct property *was, const struct property *is) {
  if (property_equals(was, is))
    return;
  size_t count_before = list->count;
  for (size_t i = 0; was && is && was->type == PROPERTY_GROUP && i < was->members.count; i++) {
    const struct property *member = &was->members.items[i];
    add_property(list, topic, pool_format("%s.%s", name, member->name), member,
                 property_find(&is->members, member->name));
  }
  if (list->count == count_before)
    add_texts(list, topic, name, value_text(was), value_text(is));
}

// Looks at every name that either side has.
static void add_named_values(struct differences *list, const char *topic, struct properties was,
                             struct properties is) {
  static const struct property unset = {.type = PROPERTY_TEXT, .text = "not set"};
  for (size_t i = 0; i < was.count + is.count; i++) {
    const char *name = i < was.count ? was.items[i].name : is.items[i - was.count].name;
    if (i < was.count || !property_find(&was, name))
      add_property(list, topic, name, property_find(&was, name) ?: &unset,
                   property_find(&is, name) ?: &unset);
  }
}

// The value under a key such as "cpu.name", or NULL.
static const struct property *value_at(const struct property *tree, const char *key) {
  const char *dot = strchrnul(key, '.');
  const struct property *value =
      property_find(&tree->members, pool_format("%.*s", (int)(dot - key), key));
  return value && *dot ? value_at(value, dot + 1) : value;
}

// The plan and the parts are long, and are no aspects.
static struct property tree_of(struct context context) {
  context.plan.presence = context.parts.presence = ABSENT;
  return record_to_property(&context_shape, &context);
}

static const char *short_hash(const char *sha256) {
  return sha256 ? pool_format("%.12s", sha256) : NULL;
}

// The other run's file with the same text, or else one that declares any of the same names.
static const struct loaded_source *counterpart(const struct loaded_source *source,
                                               const struct context *other) {
  const struct loaded_source *found = source_with_hash(other, source->sha256);
  FOR_EACH (collector, source->collectors)
    found = found ?: source_that_declares(other, collector, NULL);
  FOR_EACH (workload, source->workloads)
    found = found ?: source_that_declares(other, NULL, workload);
  return found;
}

// Either source is NULL if that run did not load it.
static void add_source(struct differences *list, const struct loaded_source *was,
                       const struct loaded_source *is, enum purpose purpose) {
  const char *name = (is ?: was)->name;
  if (purpose & TO_JOIN || (was && is && purpose & TO_COMPARE))
    add_texts(list, "loaded code", pool_format("the SHA-256 of '%s'", name),
              was ? short_hash(was->sha256) : "absent", is ? short_hash(is->sha256) : "absent");
  if (!was || !is || !(purpose & (TO_RESUME | TO_JOIN_QUIETLY | TO_COMPARE)))
    return;
  if (texts_are_equal(was->sha256, is->sha256))
    add_texts(list, "loaded code", pool_format("the SHA-256 of '%s' with its headers", name),
              short_hash(was->code_sha256), short_hash(is->code_sha256));
  add_texts(list, "build", pool_format("the compiler of '%s'", name), was->compiler, is->compiler);
  add_texts(list, "build", pool_format("the list of flags for '%s'", name), was->flags, is->flags);
}

struct differences context_differences(const struct context *was, const struct context *is,
                                       enum purpose purpose) {
  struct differences list = {0};
  struct property old_tree = tree_of(*was), new_tree = tree_of(*is);
  for (const struct aspect *aspect = aspects; aspect < aspects + COUNT_OF(aspects); aspect++)
    if (aspect->purposes & purpose)
      add_property(&list, aspect->topic, aspect->key, value_at(&old_tree, aspect->key),
                   value_at(&new_tree, aspect->key));
  if (purpose & (TO_COMPARE | TO_JOIN)) // a property holds a double, which would round a large seed
    add_texts(&list, "seed", "seed", record_to_text(&integer_shape, &was->seed, JSON_STYLE_SPACED),
              record_to_text(&integer_shape, &is->seed, JSON_STYLE_SPACED));
  FOR_EACH_POINTER (source, is->loaded)
    add_source(&list, counterpart(source, was), source, purpose);
  FOR_EACH_POINTER (source, was->loaded)
    if (!counterpart(source, is))
      add_source(&list, source, NULL, purpose);
  // Of the rest, nothing can be said unless both runs recorded it.
  const struct modelled_core *old_core = &was->core_model, *new_core = &is->core_model;
  if (purpose & (TO_COMPARE | TO_COMPARE_ESTIMATES) && IS_PRESENT(*old_core) &&
      IS_PRESENT(*new_core))
    add_texts(&list, "modelled core", "core_model", core_as_parts(old_core, new_core),
              core_as_parts(new_core, old_core));
  if (purpose & (TO_COMPARE | TO_RESUME) && IS_PRESENT(was->environment) &&
      IS_PRESENT(is->environment))
    add_named_values(&list, "environment", was->environment, is->environment);
  else if (purpose & TO_RESUME) // which would mix cases from two environments, for all we know
    add_texts(&list, "environment", "environment", NULL, "known");
  return list;
}

// Two releases may build different heaps from one file. If those are of one size, that shows only
// in the checksum of the traversal.
static void add_input(struct differences *list, const struct result_case *old_case,
                      const struct result_case *new_case) {
  const struct case_spec *was = &old_case->spec, *is = &new_case->spec;
  if (!texts_are_equal(was->source.sha256, is->source.sha256))
    add_texts(list, "input file", pool_format("the SHA-256 of '%s'", is->workload),
              was->source.sha256, is->source.sha256);
  else if (was->size != is->size)
    add_texts(list, "heap", pool_format("the live size of '%s'", is->workload),
              pool_format("%zu", was->size), pool_format("%zu", is->size));
  else if (is->source.sha256 && old_case->checksum && new_case->checksum)
    add_texts(list, "heap", pool_format("the checksum of '%s'", is->workload), old_case->checksum,
              new_case->checksum);
}

struct differences case_differences(const struct catalogue *catalogue,
                                    const struct result_case *was, const struct result_case *is) {
  struct differences list = {0};
  add_input(&list, was, is);
  add_named_values(&list, "workload", spec_workload_options(catalogue, &was->spec),
                   spec_workload_options(catalogue, &is->spec));
  add_named_values(&list, "collector", spec_collector_options(catalogue, &was->spec),
                   spec_collector_options(catalogue, &is->spec));
  for (enum metric_kind kind = METRIC_L1_MISSES; kind <= METRIC_INSTRUCTIONS; kind++) {
    struct metric metric = {SOURCE_HARDWARE, kind};
    const char *old_event = metric_statistic(was, PHASE_COLLECT, metric).event;
    const char *new_event = metric_statistic(is, PHASE_COLLECT, metric).event;
    if (old_event && new_event)
      add_texts(&list, "hardware event", metric_name(metric), old_event, new_event);
  }
  return list;
}

static const char *planned_label(const struct case_specs *plan, size_t index) {
  return index < plan->count ? pool_format("'%s'", case_label(&plan->items[index])) : "absent";
}

static const char *in_words(const struct difference *difference) {
  return pool_format("the %s differs: %s is %.200s in one and %.200s in the other",
                     difference->topic, difference->name, difference->was, difference->is);
}

bool runs_can_join(const struct catalogue *catalogue, const struct context *a,
                   const struct context *b, enum purpose purpose, struct error *error) {
  struct differences list = context_differences(a, b, purpose);
  for (size_t i = 0; i < size_max(a->plan.count, b->plan.count) && list.count == 0; i++)
    if (i >= size_min(a->plan.count, b->plan.count) ||
        !specs_are_alike(catalogue, &a->plan.items[i], &b->plan.items[i]))
      LIST_ADD(&list, (struct difference){"plan", pool_format("case %zu of the plan", i + 1),
                                          planned_label(&a->plan, i), planned_label(&b->plan, i)});
  return list.count == 0 || FAIL(error, "%s", in_words(&list.items[0]));
}

void warn_of_changed_files(const struct context *a, const struct context *b) {
  FOR_EACH_POINTER (difference, context_differences(a, b, TO_JOIN_QUIETLY))
    print_warning("%s", in_words(difference));
  struct texts changed = {0};
  for (size_t i = 0; i < a->plan.count; i++) {
    const struct case_spec *was = &a->plan.items[i], *is = &b->plan.items[i];
    if (was->size != is->size || !texts_are_equal(was->source.sha256, is->source.sha256))
      texts_add_new(&changed, was->workload);
  }
  FOR_EACH (workload, changed)
    print_warning("the input file differs: '%s' changed between the runs. Each case keeps the "
                  "SHA-256 of what it measured.",
                  workload);
}
