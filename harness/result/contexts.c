#include "harness/result/cases.h"

#include "base/record.h"

const char *context_cpu_name(const struct context *context) {
  return property_text(&context->cpu, "name");
}

const char *context_host(const struct context *context) {
  return property_text(&context->system, "host");
}

const struct loaded_source *source_that_declares(const struct context *context,
                                                 const char *collector, const char *workload) {
  FOR_EACH_POINTER (source, context->loaded)
    if (texts_hold(source->collectors, collector) || texts_hold(source->workloads, workload))
      return source;
  return NULL;
}

const struct loaded_source *source_with_hash(const struct context *context, const char *sha256) {
  FOR_EACH_POINTER (source, context->loaded)
    if (texts_are_equal(source->sha256, sha256))
      return source;
  return NULL;
}

bool cores_are_equal(const struct modelled_core *a, const struct modelled_core *b) {
  return properties_are_equal(&a->parameters, &b->parameters);
}

const char *core_as_parts(const struct modelled_core *core, const struct modelled_core *other) {
  struct texts parts = {0};
  FOR_EACH_POINTER (parameter, core->parameters)
    if (!other || !property_equals(parameter, property_find(&other->parameters, parameter->name)))
      LIST_ADD(&parts,
               pool_format("%s=%s", parameter->name, property_to_text(parameter, JSON_STYLE_FILE)));
  return texts_joined(parts, ",");
}

const struct modelled_core *context_core(const struct context *context) {
  const struct modelled_core *core = &context->core_model;
  for (size_t i = 0; i < context->parts.count && !IS_PRESENT(*core); i++)
    core = &context->parts.items[i].core_model;
  return IS_PRESENT(*core) ? core : NULL;
}

bool context_has_several_cores(const struct context *context) {
  return LIST_ANY(part, context->parts,
                  IS_PRESENT(part.core_model) &&
                      !cores_are_equal(&part.core_model, context_core(context)));
}
