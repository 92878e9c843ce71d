#include "workloads/ageing.h"

#include "collectors/runtime/mutator.h"
#include "workloads/contents.h"

#include <stdlib.h>
#include <string.h>

struct replacement replacement_draw(const struct graph *graph, double share, size_t step) {
  size_t wanted = (size_t)(share * (double)graph->live_objects + 0.5);
  struct replacement chosen = {memory_resize(NULL, wanted + 1, sizeof(uint32_t))};
  struct random random = {scramble(graph->walk_seed + 1 + step)};
  for (size_t index = 0, left = graph->live_objects; chosen.count < wanted; index++)
    if (graph->objects[index].flags & OBJECT_LIVE) {
      chosen.objects[chosen.count] = (uint32_t)index;
      chosen.count += random_below(&random, left--) < wanted - chosen.count;
    }
  random_shuffle(&random, chosen.objects, chosen.count);
  return chosen;
}

// The search takes a batch of objects from its stack at a time, so that their misses overlap.
void graph_locate(const struct graph *graph, struct heap *heap, word **addresses) {
  enum { BATCH = 32 };
  uint32_t *stack = memory_resize(NULL, graph->live_objects + 1, sizeof *stack), batch[BATCH];
  size_t depth = 0;
  memset(addresses, 0, graph->object_count * sizeof *addresses);
  for (size_t i = 0; i < graph->root_count; i++) {
    stack[depth] = graph->roots[i];
    depth += !addresses[graph->roots[i]];
    addresses[graph->roots[i]] = root_object(heap->roots + i);
  }
  while (depth > 0) {
    size_t count = size_min(depth, BATCH);
    depth -= count;
    memcpy(batch, stack + depth, count * sizeof *batch);
    for (const uint32_t *holder = batch; holder < batch + count; holder++)
      for (size_t i = 0; i < graph->objects[*holder].field_count; i++) {
        word field = graph_fields(graph, *holder)[i];
        if (!is_reference(field))
          continue;
        size_t target = link_target(field);
        word *child = as_object(field_read(heap, addresses[*holder], i));
        __builtin_prefetch(child + 1);
        __builtin_prefetch(&graph->objects[target]);
        stack[depth] = (uint32_t)target;
        depth += !addresses[target];
        addresses[target] = child;
      }
  }
  free(stack);
}

static bool has_bit(const uint64_t *bits, size_t index) {
  return bits[index / 64] >> index % 64 & 1;
}

// A new object gets all its fields, and an old one those that lead to a new one.
static void link_successors(const struct graph *graph, struct heap *heap, word *const *addresses,
                            const uint64_t *is_new) {
  for (size_t index = 0; index < graph->object_count; index++) {
    const struct graph_object *plan = &graph->objects[index];
    for (size_t i = 0; plan->flags & OBJECT_LIVE && i < plan->field_count; i++) {
      word field = graph_fields(graph, index)[i];
      if (has_bit(is_new, index) || (is_reference(field) && has_bit(is_new, link_target(field))))
        field_write(heap, addresses[index], i, field_in_heap(field, addresses));
    }
  }
  for (size_t i = 0; i < graph->root_count; i++)
    if (has_bit(is_new, graph->roots[i]))
      root_write(heap, heap->roots + i, as_reference(addresses[graph->roots[i]]));
}

bool graph_replace(const struct graph *graph, struct heap *heap, word **addresses,
                   struct replacement replacement, word parity, struct object_list *garbage) {
  uint64_t *is_new = memory_zeroed(divide_up(graph->object_count, 64), sizeof *is_new);
  bool fits = heap->building = true;
  garbage->count = 0;
  for (size_t turn = 0; fits && turn < replacement.count; turn++) {
    size_t index = replacement.objects[turn];
    is_new[index / 64] |= (uint64_t)1 << index % 64;
    if (garbage->objects)
      object_list_add(garbage, heap, addresses[index]);
    fits = (addresses[index] = object_from_plan(heap, &graph->objects[index], parity));
  }
  heap->building = false;
  if (fits)
    link_successors(graph, heap, addresses, is_new);
  free(is_new);
  return fits;
}
