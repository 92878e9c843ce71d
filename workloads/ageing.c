#include "workloads/ageing.h"

#include "collectors/runtime/bitmap.h"

#include <stdlib.h>

enum { AHEAD = 16 };

static word *bit_for_each_object(const struct graph *graph) {
  return memory_zeroed(bitmap_words(graph->object_count), WORD_BYTES);
}

static void add_place(struct field_places *places, size_t holder, size_t index, word field) {
  if (places->count == places->capacity)
    places->items =
        memory_grow(places->items, &places->capacity, places->count + 1, sizeof *places->items);
  places->items[places->count++] = (struct field_place){(uint32_t)holder, (uint32_t)index, field};
}

static void add_paths_from(const struct graph *graph, size_t holder, word *is_reached,
                           struct field_places *paths) {
  for (size_t i = 0; i < graph->objects[holder].field_count; i++) {
    word field = graph_fields(graph, holder)[i];
    if (is_reference(field) && bitmap_set(is_reached, link_target(field))) {
      __builtin_prefetch(&graph->objects[link_target(field)]);
      add_place(paths, holder, i, field);
    }
  }
}

// Breadth first, so that a holder is found long before its fields are read, and can be prefetched.
static struct field_places find_paths(const struct graph *graph) {
  struct field_places paths = {0};
  word *is_reached = bit_for_each_object(graph);
  for (size_t i = 0; i < graph->root_count; i++)
    bitmap_set(is_reached, graph->roots[i]);
  for (size_t i = 0; i < graph->root_count; i++)
    add_paths_from(graph, graph->roots[i], is_reached, &paths);
  for (size_t i = 0; i < paths.count; i++)
    add_paths_from(graph, link_target(paths.items[i].field), is_reached, &paths);
  free(is_reached);
  return paths;
}

static struct object_numbers draw_live_objects(const struct graph *graph, double share,
                                               struct random *random) {
  size_t wanted = (size_t)(share * (double)graph->live_objects + 0.5);
  struct object_numbers chosen = {memory_zeroed(wanted + 1, sizeof(uint32_t))};
  for (size_t index = 0, left = graph->live_objects; chosen.count < wanted; index++)
    if (graph->objects[index].flags & OBJECT_LIVE) {
      chosen.items[chosen.count] = (uint32_t)index;
      chosen.count += random_below(random, left--) < wanted - chosen.count;
    }
  random_shuffle(random, chosen.items, chosen.count);
  return chosen;
}

static struct field_places find_writes(const struct graph *graph, struct object_numbers replaced) {
  struct field_places writes = {0};
  word *is_new = bit_for_each_object(graph);
  for (size_t i = 0; i < replaced.count; i++)
    bitmap_set(is_new, replaced.items[i]);
  for (size_t holder = 0; holder < graph->object_count; holder++) {
    const struct graph_object *plan = &graph->objects[holder];
    for (size_t i = 0; plan->flags & OBJECT_LIVE && i < plan->field_count; i++) {
      word field = graph_fields(graph, holder)[i];
      if (bitmap_test(is_new, holder)
              ? field
              : is_reference(field) && bitmap_test(is_new, link_target(field)))
        add_place(&writes, holder, i, field);
    }
  }
  free(is_new);
  return writes;
}

struct ageing ageing_plan(const struct graph *graph, size_t step_count, double share) {
  if (step_count == 0)
    return (struct ageing){0};
  struct ageing ageing = {find_paths(graph), memory_zeroed(step_count, sizeof *ageing.steps),
                          step_count};
  struct random random = {scramble(~graph->walk_seed)};
  for (struct ageing_step *step = ageing.steps; step < ageing.steps + step_count; step++) {
    step->replaced = draw_live_objects(graph, share, &random);
    step->writes = find_writes(graph, step->replaced);
  }
  return ageing;
}

void ageing_destroy(struct ageing *ageing) {
  for (size_t i = 0; i < ageing->step_count; i++) {
    free(ageing->steps[i].replaced.items);
    free(ageing->steps[i].writes.items);
  }
  free(ageing->steps);
  free(ageing->paths.items);
  *ageing = (struct ageing){0};
}

// First the addresses that a coming place needs, and then its slot in the heap.
ALWAYS_INLINE void prefetch_place(struct field_places places, size_t at, word *const *addresses) {
  if (at + 2 * AHEAD >= places.count)
    return;
  const struct field_place *far = &places.items[at + 2 * AHEAD], *near = &places.items[at + AHEAD];
  __builtin_prefetch(&addresses[far->holder]);
  prefetch_for_link(addresses, far->field);
  __builtin_prefetch((void *)((uintptr_t)addresses[near->holder] + (1 + near->index) * WORD_BYTES));
}

void graph_locate(const struct graph *graph, const struct ageing *ageing, struct heap *heap,
                  word **addresses) {
  for (size_t i = 0; i < graph->root_count; i++)
    addresses[graph->roots[i]] = root_object(heap->roots + i);
  for (size_t i = 0; i < ageing->paths.count; i++) {
    struct field_place path = ageing->paths.items[i];
    prefetch_place(ageing->paths, i, addresses);
    addresses[link_target(path.field)] =
        as_object(field_read(heap, addresses[path.holder], path.index));
  }
}

static bool allocate_successors(const struct graph *graph, struct object_numbers replaced,
                                struct heap *heap, word **addresses, word parity,
                                struct object_list *garbage) {
  for (size_t turn = 0; turn < replaced.count; turn++) {
    size_t index = replaced.items[turn];
    if (turn + AHEAD < replaced.count)
      __builtin_prefetch(&graph->objects[replaced.items[turn + AHEAD]]);
    if (garbage->objects)
      object_list_add(garbage, heap, addresses[index]);
    if (!(addresses[index] = object_from_plan(heap, graph, index, parity)))
      return false;
  }
  return true;
}

bool graph_replace(const struct graph *graph, const struct ageing_step *step, struct heap *heap,
                   word **addresses, word parity, struct object_list *garbage) {
  garbage->count = 0;
  heap->building = true;
  bool fits = allocate_successors(graph, step->replaced, heap, addresses, parity, garbage);
  heap->building = false;
  for (size_t i = 0; fits && i < step->writes.count; i++) {
    struct field_place write = step->writes.items[i];
    prefetch_place(step->writes, i, addresses);
    field_write(heap, addresses[write.holder], write.index, field_in_heap(write.field, addresses));
  }
  for (size_t i = 0; fits && i < graph->root_count; i++)
    root_write(heap, heap->roots + i, as_reference(addresses[graph->roots[i]]));
  return fits;
}
