#include "workloads/graph.h"

#include <stdlib.h>
#include <string.h>

static size_t add_object(struct graph *graph, uint64_t first_field, size_t field_count,
                         size_t length, uint8_t flags) {
  graph->objects = memory_grow(graph->objects, &graph->object_capacity, graph->object_count + 1,
                               sizeof *graph->objects);
  graph->objects[graph->object_count] = (struct graph_object){
      first_field & (UINT64_MAX >> 8), flags, (uint32_t)field_count, (uint32_t)length};
  graph->bytes += graph_object_bytes(&graph->objects[graph->object_count]);
  return graph->object_count++;
}

size_t graph_add(struct graph *graph, size_t field_count) {
  size_t first = graph->field_count;
  graph->field_count += field_count;
  graph->fields =
      memory_grow(graph->fields, &graph->field_capacity, graph->field_count, WORD_BYTES);
  memset(graph->fields + first, 0, field_count * WORD_BYTES);
  return add_object(graph, first, field_count, field_count, 0);
}

size_t graph_add_raw(struct graph *graph, size_t bytes, uint64_t seed) {
  return add_object(graph, seed, 0, bytes, OBJECT_RAW);
}

void graph_add_root(struct graph *graph, size_t object) {
  graph->roots =
      memory_grow(graph->roots, &graph->root_capacity, graph->root_count + 1, sizeof *graph->roots);
  graph->roots[graph->root_count++] = (uint32_t)object;
}

// A breadth-first search, whose queue shows which objects to prefetch.
struct search {
  struct graph *graph;
  uint32_t *queue;
  size_t head, tail;
};

static void reach(struct search *search, size_t index, uint8_t flag_if_again) {
  struct graph_object *object = &search->graph->objects[index];
  if (object->flags & OBJECT_LIVE) {
    object->flags |= flag_if_again;
    return;
  }
  object->flags = (uint8_t)((object->flags & ~OBJECT_HELD) | OBJECT_LIVE);
  search->graph->live_bytes += graph_object_bytes(object);
  search->queue[search->tail++] = (uint32_t)index;
}

static void search_from(struct search *search, size_t first_root, size_t end_root,
                        uint8_t flag_if_again) {
  enum { AHEAD = 16 };
  const struct graph *graph = search->graph;
  for (size_t i = first_root; i < end_root; i++)
    reach(search, graph->roots[i], flag_if_again);
  for (; search->head < search->tail; search->head++) {
    if (search->head + AHEAD < search->tail &&
        graph->objects[search->queue[search->head + AHEAD]].field_count)
      __builtin_prefetch(graph_fields(graph, search->queue[search->head + AHEAD]));
    size_t index = search->queue[search->head];
    for (size_t i = 0; i < graph->objects[index].field_count; i++)
      if (is_reference(graph_fields(graph, index)[i]))
        reach(search, link_target(graph_fields(graph, index)[i]), flag_if_again);
  }
}

void graph_finish(struct graph *graph) {
  graph->bytes = graph->live_bytes = graph->edges = 0;
  for (size_t i = 0; i < graph->object_count; i++) {
    struct graph_object *object = &graph->objects[i];
    object->flags = (uint8_t)((object->flags & (OBJECT_RAW | OBJECT_HOT)) | OBJECT_HELD);
    graph->bytes += graph_object_bytes(object);
  }
  struct search search = {graph, memory_zeroed(graph->object_count, sizeof(uint32_t)), 0, 0};
  search_from(&search, 0, graph_entry_count(graph), OBJECT_SHARED);
  search_from(&search, graph_entry_count(graph), graph->root_count, 0);
  graph->live_objects = search.tail;
  free(search.queue);
  for (size_t index = 0; index < graph->object_count; index++)
    for (size_t i = 0; i < graph->objects[index].field_count; i++) {
      word field = graph_fields(graph, index)[i];
      graph->edges += is_reference(field);
      if (is_reference(field) && !(graph->objects[index].flags & OBJECT_LIVE))
        graph->objects[link_target(field)].flags &= (uint8_t)~OBJECT_HELD;
    }
}

void graph_destroy(struct graph *graph) {
  for (size_t i = 0; graph->ids && i < graph->object_count; i++)
    free(graph->ids[i]);
  free(graph->ids);
  free(graph->objects);
  free(graph->fields);
  free(graph->roots);
  free(graph->order);
  free(graph->keys);
  free(graph->training_keys);
  *graph = (struct graph){0};
}
