#include "workloads/builder.h"

// The plan and the table of addresses are outside the arena, so the model does not see them.
enum { AHEAD = 24 };

static bool allocate_objects(const struct graph *graph, struct heap *heap, word **addresses) {
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    if (turn + AHEAD < graph->object_count) {
      __builtin_prefetch(&graph->objects[graph_allocated(graph, turn + AHEAD)]);
      __builtin_prefetch(&addresses[graph_allocated(graph, turn + AHEAD)]);
    }
    size_t index = graph_allocated(graph, turn);
    if (!(addresses[index] = object_from_plan(heap, graph, index, 0)))
      return false;
  }
  return true;
}

static void fill_fields(const struct graph *graph, struct heap *heap, word *const *addresses) {
  for (size_t index = 0; index < graph->object_count; index++) {
    if (index + AHEAD < graph->object_count)
      __builtin_prefetch(addresses[index + AHEAD] + 1);
    for (size_t i = 0; i < graph->objects[index].field_count; i++) {
      word field = graph_fields(graph, index)[i];
      prefetch_for_coming_link(addresses, graph, graph_fields(graph, index) + i);
      if (field)
        field_write(heap, addresses[index], i, field_in_heap(field, addresses));
    }
  }
}

bool graph_build(const struct graph *graph, struct heap *heap, word **addresses) {
  heap->building = true;
  bool fits = allocate_objects(graph, heap, addresses);
  heap->building = false;
  if (!fits)
    return false;
  fill_fields(graph, heap, addresses);
  ASSERT(heap_root_count(heap) + graph->root_count <= heap->config.root_capacity);
  word *roots = frame_enter(heap, graph->root_count);
  for (size_t i = 0; i < graph->root_count; i++)
    root_write(heap, roots + i, as_reference(addresses[graph->roots[i]]));
  return true;
}

static void fill_list(const struct graph *graph, struct heap *heap, word *const *addresses,
                      unsigned mask, unsigned wanted, struct object_list *list) {
  list->count = 0;
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    size_t index = graph_allocated(graph, turn);
    if ((graph->objects[index].flags & mask) == wanted)
      object_list_add(list, heap, addresses[index]);
  }
}

static bool list_objects(const struct graph *graph, struct heap *heap, word *const *addresses,
                         unsigned mask, unsigned wanted, struct object_list *list) {
  list->objects =
      arena_take(heap->internal->config.arena, graph->object_count * WORD_BYTES, REGION_INPUT);
  if (list->objects)
    fill_list(graph, heap, addresses, mask, wanted, list);
  return list->objects;
}

bool graph_list_garbage(const struct graph *graph, struct heap *heap, word *const *addresses,
                        struct object_list *list) {
  *list = (struct object_list){0};
  if (frees_by_hand(heap))
    return list_objects(graph, heap, addresses, OBJECT_LIVE, 0, list);
  bool only_counts = heap->root_changed && !heap->collector->collect;
  return !only_counts || list_objects(graph, heap, addresses, OBJECT_HELD, OBJECT_HELD, list);
}

bool graph_list_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                    struct object_list *list) {
  *list = (struct object_list){0};
  return !heap->collector->mark_hot ||
         list_objects(graph, heap, addresses, OBJECT_HOT, OBJECT_HOT, list);
}

void graph_renew_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                     struct object_list *hot) {
  if (hot->objects)
    fill_list(graph, heap, addresses, OBJECT_HOT | OBJECT_LIVE, OBJECT_HOT | OBJECT_LIVE, hot);
  for (size_t index = 0; heap->profiles_hotness && index < graph->object_count; index++)
    if (graph->objects[index].flags & OBJECT_LIVE)
      *addresses[index] &= ~HEADER_PROFILED;
}

void graph_collect(struct heap *heap, const struct object_list *garbage) {
  for (size_t i = 0; i < garbage->count; i++) {
    step_begin(STEP_SWEEP);
    word *slot = garbage->objects + i;
    word *object = root_object(slot);
    root_write(heap, slot, 0);
    free_hint(heap, object);
  }
  heap_collect(heap);
  heap_finish_sweep(heap);
  step_begin(STEP_OTHER);
}

void graph_mark_hot(struct heap *heap, const struct object_list *hot) {
  for (size_t i = 0; i < hot->count; i++)
    mark_hot(heap, root_object(hot->objects + i));
}
