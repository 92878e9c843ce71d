// One list, with a vector and a string allocated before each node (Tian's second case). As there,
// every object is on the root stack, the newest first. The traversal walks only the list.
#include "workloads/workload.h"

static const struct gclab_type node_type = {"node", GCLAB_FIELD_NAMES("number", "next")};
static const struct gclab_type vector_type = {"vector"};
static const struct gclab_type string_type = {"string"};

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  word rest = 0;
  do {
    size_t length = 2 + random_below(random, 14);
    size_t vector = gclab_set_type(graph, graph_add(graph, length), &vector_type);
    for (size_t i = 0; i < length; i++)
      graph_fields(graph, vector)[i] = as_immediate((int64_t)i);
    size_t bytes = 8 + random_below(random, 32);
    gclab_set_type(graph, graph_add_raw(graph, bytes, random_next(random)), &string_type);
    size_t node = gclab_set_type(graph, graph_add(graph, 2), &node_type);
    graph_fields(graph, node)[0] = as_immediate((int64_t)node);
    graph_fields(graph, node)[1] = rest;
    rest = link_to(node);
  } while (graph->bytes < input->live_bytes);
  for (size_t object = graph->object_count; object-- > 0;)
    graph_add_root(graph, object);
  graph->entry_count = 1;
}

const struct workload scattered_list_workload = {
    .about = {"scattered-list",
              "one list, with vectors and strings allocated between its nodes",
              {GRAPH_OPTIONS("depth", walk_names)}},
    .generate = generate,
};
