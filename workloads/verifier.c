#include "workloads/verifier.h"

#include "workloads/contents.h"

#include <stdlib.h>

enum { BATCH = 64, PREFETCHED_FIELDS = 16 };

// A search of graph and heap in step. It takes objects from a stack, which keeps it among
// neighbours, and it takes a batch at a time, so that their cache misses overlap.
struct search {
  const struct graph *graph;
  const struct heap *heap;
  word **addresses;
  uint32_t *stack;
  size_t depth, live_bytes;
};

// What is wrong with `value` as a reference to the object, or NULL.
ALWAYS_INLINE const char *match_reference(struct search *search, word value, size_t index) {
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
  search->stack[search->depth++] = (uint32_t)index;
  __builtin_prefetch(&search->graph->objects[index]);
  __builtin_prefetch(as_object(value));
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
  size_t words = header_words(*object) - 1;
  search->live_bytes += (1 + words) * WORD_BYTES;
  if (plan->flags & OBJECT_RAW) {
    for (size_t i = 0; i < words; i++)
      if (object[1 + i] != raw_content(plan->first_field, plan->length, i))
        return FAIL(error, "has changed raw bytes at offset %zu", i * WORD_BYTES);
    return true;
  }
  const word *fields = graph_fields(search->graph, index);
  const struct collector *collector = search->heap->collector;
  for (size_t i = 0; i < words; i++) {
    word value = object[1 + i], field = i < plan->field_count ? fields[i] : 0;
    if (collector->peek && is_reference(value))
      value = as_reference(collector->peek(search->heap, value));
    const char *fault = is_reference(field) ? match_reference(search, value, link_target(field))
                        : value == field    ? NULL
                                            : "has changed";
    if (fault)
      return FAIL(error, "field %zu %s", i, fault);
  }
  return true;
}

// The second loop reads what the first has fetched.
static void prefetch_batch(const struct search *search, const uint32_t *batch, size_t count) {
  const struct graph *graph = search->graph;
  for (size_t i = 0; i < count; i++) {
    __builtin_prefetch(search->addresses[batch[i]] + 3);
    if (graph->objects[batch[i]].field_count)
      __builtin_prefetch(graph_fields(graph, batch[i]));
  }
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < size_min(graph->objects[batch[i]].field_count, PREFETCHED_FIELDS); j++)
      prefetch_for_link(search->addresses, graph_fields(graph, batch[i])[j]);
}

static bool match_all(struct search *search, struct error *error) {
  const struct graph *graph = search->graph;
  if (heap_root_count(search->heap) != graph->root_count)
    return FAIL(error, "the number of roots has changed");
  for (size_t i = 0; i < graph->root_count; i++) {
    const char *fault = match_reference(search, search->heap->roots[i], graph->roots[i]);
    if (fault)
      return FAIL(error, "root %zu %s", i, fault);
  }
  while (search->depth > 0) {
    uint32_t batch[BATCH];
    size_t count = size_min(search->depth, BATCH);
    search->depth -= count;
    memcpy(batch, search->stack + search->depth, count * sizeof *batch);
    prefetch_batch(search, batch, count);
    for (size_t i = 0; i < count; i++)
      if (!match_object(search, batch[i], error))
        return graph->ids ? FAIL_IN(error, "object '%.60s'", graph->ids[batch[i]])
                          : FAIL_IN(error, "object %zu", (size_t)batch[i]);
  }
  size_t used_bytes = search->heap->collector->used_bytes(search->heap);
  return used_bytes >= search->live_bytes ||
         FAIL(error, "%zu bytes are live but only %zu are kept", search->live_bytes, used_bytes);
}

bool graph_verify(const struct graph *graph, struct heap *heap, word **addresses,
                  struct error *error) {
  if (heap->collector->traits & TRAIT_CONCURRENT)
    heap_settle(heap);
  memset(addresses, 0, graph->object_count * sizeof *addresses);
  struct search search = {graph, heap, addresses,
                          memory_resize(NULL, graph->object_count, sizeof(uint32_t))};
  bool right = match_all(&search, error);
  free(search.stack);
  for (size_t index = 0; right && index < graph->object_count; index++)
    if (addresses[index])
      *addresses[index] &= ~HEADER_VERIFIED;
  return right || FAIL_IN(error, "the heap is wrong");
}
