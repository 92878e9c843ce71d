// A balanced tree, built children first. A look-up goes from the top to a random leaf.
#include "workloads/traversal.h"

enum { MAX_ARITY = 256 };
enum roots { ROOTS_TOP, ROOTS_ALL };
static const char *const root_names[] = {"top", "all", NULL};

static word build(struct graph *graph, size_t nodes, size_t arity) {
  if (nodes == 0)
    return as_immediate((int64_t)graph->object_count);
  word children[MAX_ARITY];
  for (size_t i = 0; i < arity; i++)
    children[i] = build(graph, (nodes - 1) / arity + (i < (nodes - 1) % arity), arity);
  size_t node = graph_add(graph, arity);
  memcpy(graph_fields(graph, node), children, arity * WORD_BYTES);
  return link_to(node);
}

static word draw_path(const void *context, struct random *random) {
  (void)context;
  return random_next(random);
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t arity = setting(input->settings, "arity");
  size_t nodes = size_max(input->live_bytes / WORD_BYTES / (arity + 1), 1);
  build(graph, nodes, arity);
  size_t roots = setting(input->settings, "roots") == ROOTS_ALL ? nodes : 1;
  for (size_t i = 0; i < roots; i++)
    graph_add_root(graph, nodes - 1 - i); // the newest first, as a scan from a stack's top has them
  graph->entry_count = 1;
  graph_draw_keys(graph, nodes / 16, random, draw_path, NULL);
}

// The key is a fraction, whose digits in base `arity` choose the children.
static uint64_t look_up(const struct traversal *traversal, word key) {
  word value = load(traversal->heap->roots);
  while (is_reference(value)) {
    const word *node = visit(traversal, value);
    unsigned __int128 product = (unsigned __int128)key * header_fields(load(node));
    key = (word)product;
    value = field_read(node, (size_t)(product >> 64));
  }
  return value;
}

const struct workload tree_workload = {
    .about = {"tree",
              "a balanced tree",
              {GRAPH_OPTIONS("depth", traversal_names),
               INTEGER_OPTION("arity", "2", 2, MAX_ARITY, "children of a node"),
               CHOICE_OPTION("roots", "top", root_names, "all puts every node on the root stack")}},
    .operation = "look-up",
    .generate = generate,
    .look_up = look_up,
};
