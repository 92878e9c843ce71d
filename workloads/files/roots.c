#include "workloads/files/roots.h"

void dump_lift_statics(struct dump *dump) {
  struct graph *graph = &dump->graph;
  uint32_t *others = graph->roots;
  size_t other_count = graph->root_count;
  graph->roots = NULL;
  graph->root_count = graph->root_capacity = 0;
  FOR_EACH (variable, dump->variables)
    if (variable.java_class && variable.value &&
        graph->objects[link_target(variable.java_class)].flags & OBJECT_LIVE) {
      graph_add_root(graph, link_target(variable.value));
      graph->fields[variable.field] = 0;
      graph->edges--;
    }
  for (size_t i = 0; i < other_count; i++)
    graph_add_root(graph, others[i]);
  free(others);
}

void dump_reverse_roots(struct dump *dump) {
  struct graph *graph = &dump->graph;
  REVERSE(graph->roots, graph->root_count)
  for (size_t i = 0; i < dump->root_holders.count; i++) {
    size_t holder = link_target(dump->root_holders.items[i]);
    REVERSE(graph_fields(graph, holder), graph->objects[holder].field_count)
  }
}

// For each live object, the one that is copied just before it. The first has itself.
static uint32_t *predecessors(const struct graph *graph) {
  uint32_t *order = memory_zeroed(graph->live_objects + 1, sizeof *order);
  uint32_t *before = memory_zeroed(graph->object_count, sizeof *before);
  tracing_order(graph, TRACING_DEPTH_FIRST, order);
  for (size_t i = 0; i < graph->live_objects; i++)
    before[order[i]] = order[i - (i > 0)];
  free(order);
  return before;
}

double dump_share_that_roots_place(struct dump *dump) {
  const struct graph *graph = &dump->graph;
  uint32_t *now = predecessors(graph);
  dump_reverse_roots(dump);
  uint32_t *reversed = predecessors(graph);
  dump_reverse_roots(dump);
  struct object_numbers walked = graph_walked_from(graph, graph->starts, &(size_t){0});
  size_t moved = 0;
  for (size_t i = 0; i < walked.count; i++)
    moved += now[walked.items[i]] != reversed[walked.items[i]];
  free(now);
  free(reversed);
  free(walked.items);
  return (double)moved / (double)walked.count;
}
