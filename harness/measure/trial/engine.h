// An engine is the way into one build of the collectors and workloads: the native one, the traced
// one, or the native collectors under workloads that have a load barrier.
#pragma once

#include "base/base.h"
#include "workloads/ageing.h"
#include "workloads/traversal.h"

struct engine {
  const struct collector *const *collectors;
  const struct workload *const *workloads;
  struct heap *(*create_heap)(const struct collector *collector, const struct settings *settings,
                              const struct heap_config *config);
  bool (*build)(const struct graph *graph, struct heap *heap, word **addresses);
  struct outcome (*traverse)(struct traversal *traversal);
  void (*profile)(struct traversal *traversal);
  void (*rehearse)(struct traversal *traversal);
  void (*mark_hot)(struct heap *heap, const struct object_list *hot);
  void (*collect)(struct heap *heap, const struct object_list *garbage);
  __typeof__(graph_locate) *locate;
  __typeof__(graph_replace) *replace;
};

extern const struct engine native_engine, traced_engine, barrier_engine;

// The engine in which the collector runs at full speed.
static inline const struct engine *timed_engine(const struct collector *collector) {
  return collector->heal ? &barrier_engine : &native_engine;
}

// Tells the engine of its copy of a loaded collector or workload. A later copy replaces this one.
void engine_add_copy(const struct engine *engine, const void *native, const void *copy);

// The engine's own copy of something from the native tables. Anything else is returned as it is.
const struct collector *engine_collector(const struct engine *engine,
                                         const struct collector *native);
const struct workload *engine_workload(const struct engine *engine, const struct workload *native);
