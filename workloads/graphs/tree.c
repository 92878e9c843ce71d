// A balanced tree. A look-up goes from the top to a random leaf.
#include "workloads/traversal.h"

enum { MAX_ARITY = 256 };
enum roots { ROOTS_TOP, ROOTS_ALL, ROOTS_ALLOCATED };
static const char *const root_names[] = {"top", "all", "allocated", NULL};
enum build_order { BUILD_POSTORDER, BUILD_PREORDER, BUILD_LEVELS };
static const char *const build_names[] = {"postorder", "preorder", "levels", NULL};
static const struct gclab_type node_type = {"node"};

// Numbers the nodes in postorder, so the top is the last.
static word build(struct graph *graph, size_t nodes, size_t arity) {
  if (nodes == 0)
    return as_immediate((int64_t)graph->object_count);
  word children[MAX_ARITY];
  for (size_t i = 0; i < arity; i++)
    children[i] = build(graph, (nodes - 1) / arity + (i < (nodes - 1) % arity), arity);
  size_t node = gclab_set_type(graph, graph_add(graph, arity), &node_type);
  memcpy(graph_fields(graph, node), children, arity * WORD_BYTES);
  return link_to(node);
}

// Returns the turn after the subtree's last.
static size_t order_parents_first(struct graph *graph, size_t node, size_t turn) {
  graph->order[turn++] = (uint32_t)node;
  for (size_t i = 0; i < graph->objects[node].field_count; i++)
    if (is_reference(graph_fields(graph, node)[i]))
      turn = order_parents_first(graph, link_target(graph_fields(graph, node)[i]), turn);
  return turn;
}

// The deepest level first, each from left to right. That is a breadth-first search in reverse.
static void order_by_levels(struct graph *graph, size_t top) {
  size_t first = top;
  graph->order[first] = (uint32_t)top;
  for (size_t turn = top; first > 0; turn--) {
    size_t node = graph->order[turn];
    for (size_t i = graph->objects[node].field_count; i-- > 0;)
      if (is_reference(graph_fields(graph, node)[i]))
        graph->order[--first] = (uint32_t)link_target(graph_fields(graph, node)[i]);
  }
}

static void choose_order(struct graph *graph, size_t top, enum build_order order) {
  if (order != BUILD_POSTORDER)
    graph->order = memory_zeroed(graph->object_count, sizeof *graph->order);
  if (order == BUILD_PREORDER)
    order_parents_first(graph, top, 0);
  if (order == BUILD_LEVELS)
    order_by_levels(graph, top);
}

// The top comes first, since the traversal starts there. The rest follow from the newest to the
// oldest, as a scan from a stack's top has them.
static void add_roots(struct graph *graph, size_t top, enum roots roots) {
  graph_add_root(graph, top);
  graph->entry_count = 1;
  graph->roots_follow_allocation = roots == ROOTS_ALLOCATED;
  for (size_t turn = graph->object_count; roots == ROOTS_ALL && turn-- > 0;)
    if (graph_allocated(graph, turn) != top)
      graph_add_root(graph, graph_allocated(graph, turn));
}

static word draw_path(const void *context, struct random *random) {
  (void)context;
  return random_next(random);
}

static void generate(struct graph *graph, const struct workload_input *input,
                     struct random *random) {
  size_t arity = setting(input->settings, "arity");
  size_t nodes = size_max(input->live_bytes / WORD_BYTES / (arity + 1), 1);
  size_t top = link_target(build(graph, nodes, arity));
  choose_order(graph, top, (enum build_order)setting(input->settings, "build"));
  add_roots(graph, top, (enum roots)setting(input->settings, "roots"));
  graph_draw_keys(graph, nodes / 16, random, draw_path, NULL);
}

// The key is a fraction, whose digits in base `arity` choose the children.
static uint64_t look_up(const struct traversal *traversal, word key) {
  word value = load(traversal->heap->roots);
  while (is_reference(value)) {
    const word *node = visit(traversal, value);
    unsigned __int128 product = (unsigned __int128)key * header_fields(load(node));
    key = (word)product;
    value = field_read(traversal->heap, node, (size_t)(product >> 64));
  }
  return value;
}

const struct workload tree_workload = {
    .about = {"tree",
              "a balanced tree",
              {GRAPH_OPTIONS("depth", traversal_names),
               INTEGER_OPTION("arity", "2", 2, MAX_ARITY, "children of a node"),
               CHOICE_OPTION("build", "postorder", build_names,
                             "the order of allocation; levels is leaves first"),
               CHOICE_OPTION(
                   "roots", "top", root_names,
                   "every node can be a root: in build order (all), or as scattered (allocated)")}},
    .operation = "look-up",
    .generate = generate,
    .look_up = look_up,
};
