// A Fibonacci tree of pairs (Appel and Bendiksen's first input): the tree of order k has those of
// orders k - 1 and k - 2 as children. It grows, order by order, until it has the size asked for.
#include "workloads/workload.h"

#include <stdlib.h>

struct grower {
  struct graph *graph;
  struct random *random;
  double share;
  size_t nodes_left;
  word *latest; // the subtree of each order that was built last
  size_t capacity;
};

static word add_pair(struct grower *grower, size_t order, word left, word right) {
  size_t node = graph_add(grower->graph, 2);
  graph_fields(grower->graph, node)[0] = left;
  graph_fields(grower->graph, node)[1] = right;
  return grower->latest[order] = link_to(node);
}

// Orders 0 and 1 are immediates.
static word subtree(struct grower *grower, size_t order) {
  if (order < 2 || grower->nodes_left == 0)
    return as_immediate((int64_t)grower->graph->object_count);
  if (random_real(grower->random) < grower->share)
    return grower->latest[order];
  grower->nodes_left--;
  word left = subtree(grower, order - 1);
  return add_pair(grower, order, left, subtree(grower, order - 2));
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  struct grower grower = {graph, random, setting_real(input->settings, "share"),
                          size_max(input->live_bytes / (3 * WORD_BYTES), 1)};
  word tree = as_immediate(0);
  for (size_t order = 2; grower.nodes_left > 0; order++) {
    grower.latest = memory_grow(grower.latest, &grower.capacity, order + 1, WORD_BYTES);
    grower.nodes_left--;
    tree = add_pair(&grower, order, tree, subtree(&grower, order - 2));
  }
  graph_add_root(graph, link_target(tree));
  free(grower.latest);
}

const struct workload fib_tree_workload = {
    .about = {"fib-tree",
              "a Fibonacci tree of pairs",
              {GRAPH_OPTIONS("depth", walk_names),
               REAL_OPTION("share", "0", 0, 1, "the chance that a subtree is shared, not built")}},
    .generate = generate,
};
