#include "harness/result/cores.h"

#include "base/record.h"

bool cores_are_equal(const struct modelled_core *a, const struct modelled_core *b) {
  return properties_are_equal(&a->parameters, &b->parameters);
}

double core_version(const struct modelled_core *core) {
  return IS_PRESENT(core->version) ? core->version.value : 1;
}

const char *core_as_parts(const struct modelled_core *core, const struct modelled_core *other) {
  struct texts parts = {0};
  for (size_t i = 0; i < core->parameters.count; i++) {
    const struct property *parameter = &core->parameters.items[i];
    if (!other || !property_equals(parameter, property_find(&other->parameters, parameter->name)))
      LIST_ADD(&parts,
               pool_format("%s=%s", parameter->name, property_to_text(parameter, JSON_STYLE_FILE)));
  }
  return texts_joined(parts, ",");
}

static void add_if_new(struct modelled_cores *cores, const struct modelled_core *core) {
  for (size_t i = 0; i < cores->count; i++)
    if (cores_are_equal(cores->items[i], core))
      return;
  if (IS_PRESENT(*core))
    LIST_ADD(cores, core);
}

struct modelled_cores context_cores(const struct context *context) {
  struct modelled_cores cores = {0};
  add_if_new(&cores, &context->core_model);
  for (size_t i = 0; i < context->parts.count; i++)
    add_if_new(&cores, &context->parts.items[i].core_model);
  return cores;
}
