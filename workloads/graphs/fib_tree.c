// A Fibonacci tree of pairs (Appel and Bendiksen's first input): the tree of order k has those of
// orders k - 1 and k - 2 as children. It grows, order by order, until it has the size asked for.
#include "workloads/workload.h"

#include <stdlib.h>

enum sharing { SHARING_LATEST, SHARING_RANDOM };
static const char *const sharing_names[] = {"latest", "random", NULL};
static const struct gclab_type pair_type = {"pair", GCLAB_FIELD_NAMES("left", "right")};

// The subtrees of one order, from the oldest to the newest.
struct subtrees {
  uint32_t *nodes;
  size_t count, capacity;
};

struct grower {
  struct graph *graph;
  struct random *random;
  double share;
  enum sharing sharing;
  size_t nodes_left;
  struct subtrees *built; // for each order
  size_t capacity;
};

static word add_pair(struct grower *grower, size_t order, word left, word right) {
  size_t node = gclab_set_type(grower->graph, graph_add(grower->graph, 2), &pair_type);
  graph_fields(grower->graph, node)[0] = left;
  graph_fields(grower->graph, node)[1] = right;
  struct subtrees *built = &grower->built[order];
  built->nodes = memory_grow(built->nodes, &built->capacity, built->count + 1, sizeof(uint32_t));
  built->nodes[built->count++] = (uint32_t)node;
  return link_to(node);
}

static word earlier_subtree(struct grower *grower, size_t order) {
  const struct subtrees *built = &grower->built[order];
  return link_to(
      built->nodes[grower->sharing == SHARING_LATEST ? built->count - 1
                                                     : random_below(grower->random, built->count)]);
}

// Orders 0 and 1 are immediates.
static word subtree(struct grower *grower, size_t order) {
  if (order < 2 || grower->nodes_left == 0)
    return as_immediate((int64_t)grower->graph->object_count);
  if (random_real(grower->random) < grower->share)
    return earlier_subtree(grower, order);
  grower->nodes_left--;
  word left = subtree(grower, order - 1);
  return add_pair(grower, order, left, subtree(grower, order - 2));
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  struct grower grower = {graph, random, setting_real(input->settings, "share"),
                          (enum sharing)setting(input->settings, "sharing"),
                          size_max(input->live_bytes / (3 * WORD_BYTES), 1)};
  word tree = as_immediate(0);
  size_t order = 2;
  for (; grower.nodes_left > 0; order++) {
    grower.built = memory_grow(grower.built, &grower.capacity, order + 1, sizeof *grower.built);
    grower.built[order] = (struct subtrees){0};
    grower.nodes_left--;
    tree = add_pair(&grower, order, tree, subtree(&grower, order - 2));
  }
  graph_add_root(graph, link_target(tree));
  while (order-- > 2)
    free(grower.built[order].nodes);
  free(grower.built);
}

const struct workload fib_tree_workload = {
    .about = {"fib-tree",
              "a Fibonacci tree of pairs",
              {GRAPH_OPTIONS("depth", walk_names),
               REAL_OPTION("share", "0", 0, 1, "the chance that a subtree is shared, not built"),
               CHOICE_OPTION("sharing", "latest", sharing_names,
                             "which earlier subtree of that order is shared")}},
    .generate = generate,
};
