#include "workloads/builder.h"

#include "collectors/runtime/mutator.h"
#include "workloads/contents.h"

// The plan and the table of addresses are outside the arena, so the model does not see them.
enum { AHEAD = 24 };

static bool allocate_objects(const struct graph *graph, struct heap *heap, word **addresses) {
  for (size_t turn = 0; turn < graph->object_count; turn++) {
    if (turn + AHEAD < graph->object_count) {
      __builtin_prefetch(&graph->objects[graph_allocated(graph, turn + AHEAD)]);
      __builtin_prefetch(&addresses[graph_allocated(graph, turn + AHEAD)]);
    }
    size_t index = graph_allocated(graph, turn);
    const struct graph_object *plan = &graph->objects[index];
    word header = graph_header(plan) | (plan->flags & OBJECT_SHARED ? HEADER_SHARED : 0);
    word *object = gclab_heap_allocate_inline(heap, header, heap->limit);
    if (!object && !(object = heap_allocate(heap, header)))
      return false;
    addresses[index] = object_initialise(object, header);
    for (size_t i = 0; header_is_raw(header) && i + 1 < header_words(header); i++)
      store(raw_words(object) + i, raw_content(plan->first_field, plan->length, i));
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
        field_write(heap, addresses[index], i,
                    is_reference(field) ? as_reference(addresses[link_target(field)]) : field);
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

// The list refers to its objects as roots would, so that a counting collector does not free them
// before the measured phase lets go of them.
static bool list_objects(const struct graph *graph, struct heap *heap, word *const *addresses,
                         unsigned flag, bool wanted, struct object_list *list) {
  word *objects =
      arena_take(heap->internal->config.arena, graph->object_count * WORD_BYTES, REGION_INPUT);
  *list = (struct object_list){objects, 0};
  for (size_t turn = 0; objects && turn < graph->object_count; turn++) {
    size_t index = graph_allocated(graph, turn);
    if ((bool)(graph->objects[index].flags & flag) == wanted) {
      objects[list->count] = 0;
      root_write(heap, objects + list->count++, as_reference(addresses[index]));
    }
  }
  return objects;
}

bool graph_list_garbage(const struct graph *graph, struct heap *heap, word *const *addresses,
                        struct object_list *list) {
  *list = (struct object_list){0};
  if (frees_by_hand(heap))
    return list_objects(graph, heap, addresses, OBJECT_LIVE, false, list);
  bool only_counts = heap->root_changed && !heap->collector->collect;
  return !only_counts || list_objects(graph, heap, addresses, OBJECT_HELD, true, list);
}

bool graph_list_hot(const struct graph *graph, struct heap *heap, word *const *addresses,
                    struct object_list *list) {
  *list = (struct object_list){0};
  return !heap->collector->mark_hot || list_objects(graph, heap, addresses, OBJECT_HOT, true, list);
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
