#include "workloads/ageing.h"

#include <stdlib.h>

enum { AHEAD = 16 };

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
        field_places_add(&writes, holder, i, field);
    }
  }
  free(is_new);
  return writes;
}

struct ageing ageing_plan(const struct graph *graph, size_t step_count, double share) {
  if (step_count == 0)
    return (struct ageing){0};
  struct ageing ageing = {paths_to_all(graph), memory_zeroed(step_count, sizeof *ageing.steps),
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
