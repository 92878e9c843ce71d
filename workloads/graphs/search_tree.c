// An unbalanced binary search tree, made by inserting keys in random order, then looked up at
// random. The nodes inserted first lie near the top, and are marked hot.
#include "workloads/traversal.h"

#include <stdlib.h>

enum { NODE_KEY, NODE_LEFT, NODE_RIGHT, NODE_FIELDS };
enum { HOT_SHARE = 64 };

static const struct gclab_type node_type = {"node", GCLAB_FIELD_NAMES("key", "left", "right")};

// Gives the tree that inserting would, in linear time: taken in key order, each node joins the
// right spine below the last one that was inserted before it, and takes the rest as its left child.
static void link_nodes(struct graph *graph, const uint32_t *node_of_key, size_t count) {
  uint32_t *spine = memory_zeroed(count, sizeof *spine);
  size_t depth = 0;
  for (size_t key = 0; key < count; key++) {
    uint32_t node = node_of_key[key];
    graph_fields(graph, node)[NODE_KEY] = as_immediate((int64_t)key);
    while (depth > 0 && spine[depth - 1] > node)
      graph_fields(graph, node)[NODE_LEFT] = link_to(spine[--depth]);
    if (depth > 0)
      graph_fields(graph, spine[depth - 1])[NODE_RIGHT] = link_to(node);
    spine[depth++] = node;
  }
  free(spine);
}

static word draw_key(const void *count, struct random *random) {
  return as_immediate((int64_t)random_below(random, *(const size_t *)count));
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t count = size_max(input->live_bytes / WORD_BYTES / (1 + NODE_FIELDS), 1);
  uint32_t *node_of_key = memory_zeroed(count, sizeof *node_of_key);
  for (size_t i = 0; i < count; i++) {
    node_of_key[i] = (uint32_t)gclab_set_type(graph, graph_add(graph, NODE_FIELDS), &node_type);
    graph->objects[i].flags = i < count / HOT_SHARE ? OBJECT_HOT : 0;
  }
  random_shuffle(random, node_of_key, count);
  link_nodes(graph, node_of_key, count);
  free(node_of_key);
  graph_add_root(graph, 0);
  graph_draw_keys(graph, count / 16, random, draw_key, &count);
}

static uint64_t look_up(const struct traversal *traversal, word key) {
  const word *node = visit(traversal, load(traversal->heap->roots));
  uint64_t sum = key;
  for (word found; (found = field_read_immediate(node, NODE_KEY)) != key; sum += found)
    node =
        visit(traversal, field_read(traversal->heap, node, key < found ? NODE_LEFT : NODE_RIGHT));
  return sum;
}

const struct workload search_tree_workload = {
    .about = {"search-tree",
              "a binary search tree: random inserts, then look-ups",
              {GRAPH_OPTIONS("lookup", traversal_names)}},
    .operation = "look-up",
    .generate = generate,
    .look_up = look_up,
};
