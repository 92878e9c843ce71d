// Finds an engine's own copy of a collector or a workload.
#include "harness/measure/trial/engine.h"

struct loaded_copy {
  const struct engine *engine;
  const void *native, *copy;
};

static struct { LIST_OF(struct loaded_copy); } loaded_copies;

void engine_add_copy(const struct engine *engine, const void *native, const void *copy) {
  LIST_ADD(&loaded_copies, (struct loaded_copy){engine, native, copy});
}

static const void *loaded_copy_or_native(const struct engine *engine, const void *native) {
  for (size_t i = loaded_copies.count; i-- > 0;)
    if (loaded_copies.items[i].engine == engine && loaded_copies.items[i].native == native)
      return loaded_copies.items[i].copy;
  return native;
}

const struct collector *engine_collector(const struct engine *engine,
                                         const struct collector *native) {
  for (size_t i = 0; built_in_collectors[i]; i++)
    if (built_in_collectors[i] == native)
      return engine->collectors[i];
  return loaded_copy_or_native(engine, native);
}

const struct workload *engine_workload(const struct engine *engine, const struct workload *native) {
  for (size_t i = 0; built_in_workloads[i]; i++)
    if (built_in_workloads[i] == native)
      return engine->workloads[i];
  return loaded_copy_or_native(engine, native);
}
