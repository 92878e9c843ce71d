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

size_t gclab_set_type(struct graph *graph, size_t object, const struct gclab_type *type) {
  if (object >= graph->type_capacity)
    graph->types = memory_grow(graph->types, &graph->type_capacity, object + 1, sizeof(void *));
  while (graph->type_count <= object)
    graph->types[graph->type_count++] = NULL;
  graph->types[object] = type;
  return object;
}

void graph_add_root(struct graph *graph, size_t object) {
  graph->roots =
      memory_grow(graph->roots, &graph->root_capacity, graph->root_count + 1, sizeof *graph->roots);
  graph->roots[graph->root_count++] = (uint32_t)object;
}

bool graph_is_sound(const struct graph *graph, struct error *error) {
  if (graph->object_count == 0 || (graph->root_count == 0 && !graph->roots_follow_allocation))
    return FAIL(error, "it has no roots, so nothing is live; add one with graph_add_root");
  for (size_t i = 0; i < graph->root_count; i++)
    if (graph->roots[i] >= graph->object_count)
      return FAIL(error, "root %zu is object %u, but the last object is %zu", i, graph->roots[i],
                  graph->object_count - 1);
  for (size_t index = 0; index < graph->object_count; index++)
    for (size_t i = 0; i < graph->objects[index].field_count; i++) {
      word field = graph_fields(graph, index)[i];
      if (is_reference(field) && link_target(field) >= graph->object_count)
        return FAIL(error,
                    "object %zu: field %zu links to object %zu, but the last object is %zu; a "
                    "field holds 0, link_to(object) or as_immediate(number)",
                    index, i, link_target(field), graph->object_count - 1);
    }
  return true;
}

// A breadth-first search, whose queue shows which objects to prefetch. It keeps what it finds in
// two bits for each object, since those fit in the cache even when the objects do not.
struct search {
  const struct graph *graph;
  uint32_t *queue;
  size_t head, tail, bytes;
  struct found {
    uint64_t live, shared;
  } * found; // for each 64 objects
};

static inline void reach(struct search *search, size_t index, bool shared_if_again) {
  struct found *found = &search->found[index / 64];
  uint64_t bit = (uint64_t)1 << index % 64, again = found->live & bit;
  found->live |= bit;
  found->shared |= shared_if_again ? again : 0;
  search->queue[search->tail] = (uint32_t)index;
  search->tail += !again;
}

static struct search search_create(const struct graph *graph) {
  return (struct search){
      .graph = graph,
      .queue = memory_zeroed(graph->object_count + 1, sizeof(uint32_t)),
      .found = memory_zeroed(divide_up(graph->object_count, 64), sizeof(struct found))};
}

static void search_destroy(struct search *search) {
  free(search->queue);
  free(search->found);
}

static void search_from(struct search *search, const uint32_t *objects, size_t count,
                        bool shared_if_again) {
  enum { AHEAD = 16 };
  const struct graph *graph = search->graph;
  for (size_t i = 0; i < count; i++)
    reach(search, objects[i], shared_if_again);
  for (; search->head < search->tail; search->head++) {
    const uint32_t *next = search->queue + search->head;
    if (search->head + 2 * AHEAD < search->tail) {
      __builtin_prefetch(&graph->objects[next[2 * AHEAD]]);
      if (graph->objects[next[AHEAD]].field_count)
        __builtin_prefetch(graph_fields(graph, next[AHEAD]));
    }
    struct graph_object object = graph->objects[*next];
    search->bytes += graph_object_bytes(&object);
    for (size_t i = 0; i < object.field_count; i++) {
      word field = graph->fields[object.first_field + i];
      if (is_reference(field))
        reach(search, link_target(field), shared_if_again);
    }
  }
}

static void record_found(struct graph *graph, const struct found *found) {
  graph->bytes = graph->live_bytes = 0;
  for (size_t i = 0; i < graph->object_count; i++) {
    struct graph_object *object = &graph->objects[i];
    bool live = found[i / 64].live >> i % 64 & 1, shared = found[i / 64].shared >> i % 64 & 1;
    graph->bytes += graph_object_bytes(object);
    graph->live_bytes += live ? graph_object_bytes(object) : 0;
    object->flags = (uint8_t)((object->flags & (OBJECT_RAW | OBJECT_HOT | OBJECT_BARRED)) |
                              (live ? OBJECT_LIVE : OBJECT_HELD) | (shared ? OBJECT_SHARED : 0));
  }
}

// The barred objects count as found already, and as shared, so that a walk looks at their headers.
static struct search search_as_walk(const struct graph *graph, struct object_numbers starts) {
  struct search search = search_create(graph);
  for (size_t i = 0; starts.count && i < graph->object_count; i++) {
    search.found[i / 64].live |= (uint64_t)((graph->objects[i].flags & OBJECT_BARRED) > 0)
                                 << i % 64;
    search.found[i / 64].shared = search.found[i / 64].live;
  }
  search_from(&search, starts.items, starts.count, true);
  return search;
}

struct object_numbers graph_walked_from(const struct graph *graph, struct object_numbers starts,
                                        size_t *bytes) {
  struct search search = search_as_walk(graph, starts);
  *bytes = search.bytes;
  free(search.found);
  return (struct object_numbers){search.queue, search.tail};
}

void graph_finish(struct graph *graph) {
  struct search search = search_as_walk(graph, graph->starts);
  size_t entries = graph->starts.count ? 0 : graph_entry_count(graph);
  for (size_t i = 0; i < divide_up(graph->object_count, 64); i++)
    search.found[i].live = 0;
  search.head = search.tail = 0;
  search_from(&search, graph->roots, entries, true);
  if (entries < graph->root_count)
    search_from(&search, graph->roots + entries, graph->root_count - entries, false);
  graph->live_objects = search.tail;
  record_found(graph, search.found);
  search_destroy(&search);
  graph->edges = 0;
  for (size_t index = 0; index < graph->object_count; index++)
    for (size_t i = 0; i < graph->objects[index].field_count; i++) {
      word field = graph_fields(graph, index)[i];
      graph->edges += is_reference(field);
      if (is_reference(field) && !(graph->objects[index].flags & OBJECT_LIVE))
        graph->objects[link_target(field)].flags &= (uint8_t)~OBJECT_HELD;
    }
}

// The orphans that nothing refers to go first, so that what they reach needs no root. What is left
// after them hangs from cycles.
void graph_root_orphans(struct graph *graph) {
  if (graph->live_objects == graph->object_count)
    return;
  for (size_t i = 0; i < graph->object_count; i++)
    if (graph->objects[i].flags & OBJECT_HELD)
      graph_add_root(graph, i);
  struct search search = search_create(graph);
  search_from(&search, graph->roots, graph->root_count, false);
  for (size_t i = 0; i < graph->object_count; i++)
    if (!(search.found[i / 64].live >> i % 64 & 1)) {
      graph_add_root(graph, i);
      search_from(&search, graph->roots + graph->root_count - 1, 1, false);
    }
  search_destroy(&search);
  graph_finish(graph);
}

void graph_destroy(struct graph *graph) {
  free(graph->id_text);
  free(graph->ids);
  free(graph->types);
  free(graph->objects);
  free(graph->fields);
  free(graph->roots);
  free(graph->starts.items);
  free(graph->order);
  free(graph->keys);
  free(graph->training_keys);
  *graph = (struct graph){0};
}
