#include "workloads/paths.h"

#include <stdlib.h>

static void add_paths_from(const struct graph *graph, size_t holder, word *is_reached,
                           struct field_places *paths) {
  for (size_t i = 0; i < graph->objects[holder].field_count; i++) {
    word field = graph_fields(graph, holder)[i];
    if (is_reference(field) && bitmap_set(is_reached, link_target(field)))
      field_places_add(paths, holder, i, field);
  }
}

// Breadth first, so that a holder is found long before its fields are read, and can be prefetched.
struct field_places paths_to_all(const struct graph *graph) {
  enum { AHEAD = 16 };
  struct field_places paths = {0};
  word *is_reached = bit_for_each_object(graph);
  for (size_t i = 0; i < graph->root_count; i++)
    bitmap_set(is_reached, graph->roots[i]);
  for (size_t i = 0; i < graph->root_count; i++)
    add_paths_from(graph, graph->roots[i], is_reached, &paths);
  for (size_t i = 0; i < paths.count; i++) {
    if (i + 2 * AHEAD < paths.count) {
      __builtin_prefetch(&graph->objects[link_target(paths.items[i + 2 * AHEAD].field)]);
      struct graph_object coming = graph->objects[link_target(paths.items[i + AHEAD].field)];
      __builtin_prefetch(graph->fields + (coming.field_count ? coming.first_field : 0));
    }
    add_paths_from(graph, link_target(paths.items[i].field), is_reached, &paths);
  }
  free(is_reached);
  return paths;
}

struct field_places paths_to_starts(const struct graph *graph) {
  if (!graph->starts.count)
    return (struct field_places){0};
  struct field_places paths = paths_to_all(graph);
  word *is_needed = bit_for_each_object(graph);
  for (size_t i = 0; i < graph->starts.count; i++)
    bitmap_set(is_needed, graph->starts.items[i]);
  for (size_t i = paths.count; i-- > 0;)
    if (bitmap_test(is_needed, link_target(paths.items[i].field)))
      bitmap_set(is_needed, paths.items[i].holder);
  struct field_places kept = {0};
  for (const struct field_place *path = paths.items; path < paths.items + paths.count; path++)
    if (bitmap_test(is_needed, link_target(path->field)))
      field_places_add(&kept, path->holder, path->index, path->field);
  free(is_needed);
  free(paths.items);
  return kept;
}

void graph_locate(const struct graph *graph, struct field_places paths, struct heap *heap,
                  word **addresses) {
  for (size_t i = 0; i < graph->root_count; i++)
    addresses[graph->roots[i]] = root_object(heap->roots + i);
  for (size_t i = 0; i < paths.count; i++) {
    struct field_place path = paths.items[i];
    prefetch_place(paths, i, addresses);
    addresses[link_target(path.field)] =
        as_object(field_read(heap, addresses[path.holder], path.index));
  }
}
