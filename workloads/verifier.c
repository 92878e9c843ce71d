#include "workloads/verifier.h"

#include "workloads/contents.h"

#include <stdlib.h>

enum { AHEAD = 8, PREFETCHED_FIELDS = 4 };

// A breadth-first search of graph and heap in step.
struct search {
  const struct graph *graph;
  const struct heap *heap;
  word **addresses;
  uint32_t *queue;
  size_t queued;
};

// What is wrong with `value` as a reference to the object, or NULL.
static const char *match_reference(struct search *search, word value, size_t index) {
  if (!is_reference(value) || value % WORD_BYTES != 0)
    return "is not a reference";
  if (search->addresses[index])
    return search->addresses[index] == as_object(value)
               ? NULL
               : "leads to a second copy of a shared object";
  const struct collector *collector = search->heap->collector;
  if (collector->holds && !collector->holds(search->heap, as_object(value)))
    return "points to where no live object can be";
  const struct arena *arena = search->heap->internal->config.arena;
  if (!(collector->traits & TRAIT_OPAQUE) && value - (uintptr_t)arena->base >= arena->total_bytes)
    return "points outside the memory that heap_take gives out";
  search->addresses[index] = as_object(value);
  search->queue[search->queued++] = (uint32_t)index;
  return NULL;
}

static bool match_object(struct search *search, size_t index, struct error *error) {
  const struct graph_object *plan = &search->graph->objects[index];
  word *object = search->addresses[index];
  if (header_shape(*object) != graph_header(plan))
    return FAIL(error, "has the wrong header");
  if (*object & HEADER_VERIFIED)
    return FAIL(error, "has the address of another");
  *object |= HEADER_VERIFIED;
  for (size_t i = 0; i + 1 < header_words(*object); i++) {
    word value = object[1 + i];
    if (plan->flags & OBJECT_RAW) {
      if (value != raw_content(plan->first_field, plan->length, i))
        return FAIL(error, "has changed raw bytes at offset %zu", i * WORD_BYTES);
      continue;
    }
    word field = i < plan->field_count ? graph_fields(search->graph, index)[i] : 0;
    if (search->heap->collector->peek && is_reference(value))
      value = as_reference(search->heap->collector->peek(search->heap, value));
    const char *fault = is_reference(field) ? match_reference(search, value, link_target(field))
                        : value == field    ? NULL
                                            : "has changed";
    if (fault)
      return FAIL(error, "field %zu %s", i, fault);
  }
  return true;
}

// Prefetches for three objects further down the queue. The nearer the object, the more is fetched,
// and each step reads only what an earlier call has fetched already.
ALWAYS_INLINE void prefetch_coming(const struct search *search, size_t head) {
  const struct graph *graph = search->graph;
  if (head + 3 * AHEAD >= search->queued)
    return;
  size_t far = search->queue[head + 3 * AHEAD];
  __builtin_prefetch(&graph->objects[far]);
  __builtin_prefetch(&search->addresses[far]);
  size_t middle = search->queue[head + 2 * AHEAD];
  __builtin_prefetch(search->addresses[middle]);
  __builtin_prefetch(search->addresses[middle] + 2);
  if (graph->objects[middle].field_count)
    __builtin_prefetch(graph_fields(graph, middle));
  size_t near = search->queue[head + AHEAD];
  for (size_t i = 0; i < size_min(graph->objects[near].field_count, PREFETCHED_FIELDS); i++)
    if (is_reference(graph_fields(graph, near)[i]))
      __builtin_prefetch(&search->addresses[link_target(graph_fields(graph, near)[i])]);
}

static bool match_all(struct search *search, struct verification *verification,
                      struct error *error) {
  const struct graph *graph = search->graph;
  if (heap_root_count(search->heap) != graph->root_count)
    return FAIL(error, "the number of roots has changed");
  for (size_t i = 0; i < graph->root_count; i++) {
    const char *fault = match_reference(search, search->heap->roots[i], graph->roots[i]);
    if (fault)
      return FAIL(error, "root %zu %s", i, fault);
  }
  for (size_t head = 0; head < search->queued; head++) {
    prefetch_coming(search, head);
    size_t index = search->queue[head];
    if (!match_object(search, index, error))
      return graph->ids ? FAIL_IN(error, "object '%.60s'", graph->ids[index])
                        : FAIL_IN(error, "object %zu", index);
    verification->live_objects++;
    verification->live_bytes += header_words(*search->addresses[index]) * WORD_BYTES;
  }
  size_t used_bytes = search->heap->collector->used_bytes(search->heap);
  return used_bytes >= verification->live_bytes ||
         FAIL(error, "%zu bytes are live but only %zu are kept", verification->live_bytes,
              used_bytes);
}

bool graph_verify(const struct graph *graph, struct heap *heap, word **addresses,
                  struct verification *verification, struct error *error) {
  *verification = (struct verification){0};
  if (heap->collector->traits & TRAIT_CONCURRENT)
    heap_settle(heap);
  memset(addresses, 0, graph->object_count * sizeof *addresses);
  struct search search = {graph, heap, addresses,
                          memory_zeroed(graph->object_count, sizeof(uint32_t))};
  bool right = match_all(&search, verification, error);
  free(search.queue);
  for (size_t index = 0; right && index < graph->object_count; index++)
    if (addresses[index])
      *addresses[index] &= ~HEADER_VERIFIED;
  return right || FAIL_IN(error, "the heap is wrong");
}
