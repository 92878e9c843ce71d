#include "harness/result/differences.h"

#include "harness/result/cores.h"
#include "harness/result/fields.h"
#include "harness/result/loaded_code.h"
#include "harness/result/metric.h"

// `topic` is what differs, such as the machine, and `name` is the value that shows it.
static void warn(struct texts *warnings, const char *topic, const char *name, const char *was,
                 const char *is) {
  const char *text = pool_format("the %s differs: %s was %s and is %s", topic, name, was, is);
  if (!texts_hold(*warnings, text))
    LIST_ADD(warnings, text);
}

static const char *value_in_words(const struct shape *shape, const void *value) {
  const char *text = record_to_text(shape, value, JSON_STYLE_SPACED);
  return text && !texts_are_equal(text, "null") ? text : "unknown";
}

static void warn_of_value(struct texts *warnings, const char *topic, const char *name,
                          const struct shape *shape, const void *old_value, const void *new_value) {
  struct property was = record_to_property(shape, old_value);
  struct property is = record_to_property(shape, new_value);
  if (!property_equals(&was, &is))
    warn(warnings, topic, name, value_in_words(shape, old_value), value_in_words(shape, new_value));
}

// Either property may be NULL.
static void warn_of_property(struct texts *warnings, const char *topic, const char *name,
                             const struct property *was, const struct property *is) {
  if (!property_equals(was, is))
    warn(warnings, topic, name, was ? property_to_text(was, JSON_STYLE_SPACED) : "unknown",
         is ? property_to_text(is, JSON_STYLE_SPACED) : "unknown");
}

// Warns of every name that either side has.
static void warn_of_properties(struct texts *warnings, const char *topic, struct properties was,
                               struct properties is) {
  static const struct property unset = {.type = PROPERTY_TEXT, .text = "not set"};
  for (size_t i = 0; i < was.count + is.count; i++) {
    const char *name = i < was.count ? was.items[i].name : is.items[i - was.count].name;
    warn_of_property(warnings, topic, name, property_find(&was, name) ?: &unset,
                     property_find(&is, name) ?: &unset);
  }
}

// NULL if the machine did not tell.
static const struct property *machine_fact(const struct properties *facts, const char *name) {
  const struct property *fact = property_find(facts, name);
  return fact && fact->type != PROPERTY_NULL ? fact : NULL;
}

static void warn_of_machine(struct texts *warnings, const struct context *was,
                            const struct context *is) {
  static const char *const of_cpu[] = {"name", "core_type"};
  static const char *const of_system[] = {"host", "kernel", "governor", "huge_page_mode"};
  for (size_t i = 0; i < COUNT_OF(of_cpu); i++)
    warn_of_property(warnings, "machine", pool_format("cpu.%s", of_cpu[i]),
                     machine_fact(&was->cpu, of_cpu[i]), machine_fact(&is->cpu, of_cpu[i]));
  for (size_t i = 0; i < COUNT_OF(of_system); i++)
    warn_of_property(warnings, "machine", pool_format("system.%s", of_system[i]),
                     machine_fact(&was->system, of_system[i]),
                     machine_fact(&is->system, of_system[i]));
}

// The geometry is everything about the modelled caches but their name.
static void warn_of_geometry(struct texts *warnings, const struct modelled_caches *was,
                             const struct modelled_caches *is) {
  for (const struct field *field = modelled_caches_shape.fields; field->shape; field++)
    if (field->offset != offsetof(struct modelled_caches, name))
      warn_of_value(warnings, "cache geometry", pool_format("cache_model.%s", field->key),
                    field->shape, (const char *)was + field->offset,
                    (const char *)is + field->offset);
}

bool same_cache_geometry(const struct modelled_caches *a, const struct modelled_caches *b) {
  struct texts differences = {0};
  warn_of_geometry(&differences, a, b);
  return differences.count == 0;
}

// A run of version 1.0.0, or one without the model, has no core and no estimates that could differ.
static void warn_of_core(struct texts *warnings, const struct modelled_core *was,
                         const struct modelled_core *is) {
  if (IS_PRESENT(*was) && IS_PRESENT(*is) && !cores_are_equal(was, is))
    warn(warnings, "modelled core", "core_model", core_as_parts(was, is), core_as_parts(is, was));
}

const char *why_estimates_differ(const struct context *old_context,
                                 const struct context *new_context) {
  const struct modelled_core *old_core = &old_context->core_model;
  const struct boolean *huge_pages = &old_context->settings.huge_pages;
  const char *caches = old_context->cache_model.name;
  if (IS_PRESENT(*old_core) && core_version(old_core) != core_version(&new_context->core_model))
    return pool_format("the estimates are from versions %g and %g of the model; measure both "
                       "results with one gclab",
                       core_version(old_core), core_version(&new_context->core_model));
  if (!records_are_equal(&boolean_shape, huge_pages, &new_context->settings.huge_pages))
    return pool_format("the estimates are for different page sizes; to repeat the first result's, "
                       "run with --huge-pages %s",
                       huge_pages->value ? "on" : "off");
  if (cores_are_equal(old_core, &new_context->core_model))
    return NULL;
  if (!IS_PRESENT(*old_core))
    return "the first result does not record the core that its estimates are for; measure it again";
  bool is_named = caches && !texts_are_equal(caches, "custom");
  return pool_format("the estimates are for different cores; to repeat the first result's, %s%s,%s",
                     is_named ? "run with --cache " : "follow the caches in --cache with ",
                     is_named ? caches : "", core_as_parts(old_core, NULL));
}

// Either source is NULL if that run had the collector or workload built in, or not at all.
static void warn_of_source(struct texts *warnings, const struct loaded_source *was,
                           const struct loaded_source *is) {
  if (!was || !is)
    return;
  if (!texts_are_equal(was->sha256, is->sha256))
    warn(warnings, "loaded code", pool_format("the SHA-256 of '%s'", is->name),
         pool_format("%.12s", was->sha256), pool_format("%.12s", is->sha256));
  else if (!texts_are_equal(was->code_sha256, is->code_sha256))
    warn(warnings, "loaded code", pool_format("the SHA-256 of '%s' with its headers", is->name),
         pool_format("%.12s", was->code_sha256 ?: "unknown"),
         pool_format("%.12s", is->code_sha256 ?: "unknown"));
  warn_of_value(warnings, "build", pool_format("the compiler of '%s'", is->name), &text_shape,
                &was->compiler, &is->compiler);
  warn_of_value(warnings, "build", pool_format("the list of flags for '%s'", is->name), &text_shape,
                &was->flags, &is->flags);
}

static void warn_of_loaded_code(struct texts *warnings, const struct context *was,
                                const struct context *is) {
  for (size_t i = 0; i < is->loaded.count; i++) {
    const struct loaded_source *source = &is->loaded.items[i];
    for (size_t j = 0; j < source->collectors.count; j++)
      warn_of_source(warnings, source_of_collector(was, source->collectors.items[j]), source);
    for (size_t j = 0; j < source->workloads.count; j++)
      warn_of_source(warnings, source_of_workload(was, source->workloads.items[j]), source);
  }
}

static bool is_quick_of_first_release(const struct context *context) {
  return texts_are_equal(context->suite, "quick") &&
         texts_are_equal(context->build.version, "1.0.0");
}

void warn_of_context_differences(struct texts *warnings, const struct context *old_context,
                                 const struct context *new_context) {
  warn_of_machine(warnings, old_context, new_context);
#define WARN_OF(topic, member)                                                                     \
  warn_of_value(warnings, topic, #member, SHAPE_OF((struct context){0}.member),                    \
                &old_context->member, &new_context->member)
  WARN_OF("build", build.version);
  WARN_OF("build", build.compiler);
  WARN_OF("build", build.flags);
  WARN_OF("counter source", counters.hardware);
  WARN_OF("counter source", counters.model);
  WARN_OF("seed", seed);
  WARN_OF("method", settings.cache_state);
  WARN_OF("method", settings.huge_pages);
#undef WARN_OF
  if (is_quick_of_first_release(old_context) && !is_quick_of_first_release(new_context) &&
      texts_are_equal(new_context->suite, "quick"))
    LIST_ADD(warnings,
             "gclab 1.0.0 had other cases in the suite quick; 'gclab run defaults' measures them");
  warn_of_loaded_code(warnings, old_context, new_context);
  warn_of_geometry(warnings, &old_context->cache_model, &new_context->cache_model);
  warn_of_core(warnings, &old_context->core_model, &new_context->core_model);
  // A result of version 1.0.0 does not record its environment.
  if (IS_PRESENT(old_context->environment) && IS_PRESENT(new_context->environment))
    warn_of_properties(warnings, "environment", old_context->environment, new_context->environment);
}

// The size matters even if the file is the same, because two versions of gclab can make different
// heaps of one file.
// Two releases may build different heaps from one file. A heap of the same size shows that only in
// the checksum of its traversal.
static void warn_of_input(struct texts *warnings, const struct result_case *old_case,
                          const struct result_case *new_case) {
  const struct case_spec *was = &old_case->spec, *is = &new_case->spec;
  if (!texts_are_equal(was->source.sha256, is->source.sha256))
    warn_of_value(warnings, "input file", pool_format("the SHA-256 of '%s'", is->workload),
                  &text_shape, &was->source.sha256, &is->source.sha256);
  else if (was->size != is->size)
    warn_of_value(warnings, "heap", pool_format("the live size of '%s'", is->workload), &size_shape,
                  &was->size, &is->size);
  else if (is->source.sha256 && old_case->checksum && new_case->checksum)
    warn_of_value(warnings, "heap", pool_format("the checksum of '%s'", is->workload), &text_shape,
                  &old_case->checksum, &new_case->checksum);
}

void warn_of_case_differences(struct texts *warnings, const struct catalogue *catalogue,
                              const struct result_case *old_case,
                              const struct result_case *new_case) {
  const struct case_spec *was = &old_case->spec, *is = &new_case->spec;
  warn_of_input(warnings, old_case, new_case);
  warn_of_properties(warnings, "workload", spec_workload_options(catalogue, was),
                     spec_workload_options(catalogue, is));
  warn_of_properties(warnings, "collector", spec_collector_options(catalogue, was),
                     spec_collector_options(catalogue, is));
  for (enum metric_kind kind = METRIC_L1_MISSES; kind <= METRIC_INSTRUCTIONS; kind++) {
    struct metric metric = {SOURCE_HARDWARE, kind};
    const char *old_event = metric_statistic(old_case, PHASE_COLLECT, metric).event;
    const char *new_event = metric_statistic(new_case, PHASE_COLLECT, metric).event;
    if (old_event && new_event)
      warn_of_value(warnings, "hardware event", metric_name(metric), &text_shape, &old_event,
                    &new_event);
  }
}
