// The shape of Ellis, Kovac and Boehm's GCBench. A large tree stretches the heap and is dropped.
// Then, beside a long-lived tree and array, short-lived trees of several depths are built, both
// from the top down and from the bottom up. A size of 16M gives the original's depths.
#include "workloads/contents.h"
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

enum {
  LEFT,
  RIGHT,
  PAYLOAD,
  NODE_FIELDS
}; // the payload stands for the original's two 32-bit numbers
enum { NODE_BYTES = 32, SHALLOWEST = 4 };

static const struct gclab_type node_type = {"node", GCLAB_FIELD_NAMES("left", "right")};
static const struct gclab_type array_type = {"array"};

static size_t tree_size(size_t depth) {
  return ((size_t)2 << depth) - 1;
}

ALWAYS_INLINE word *new_node(struct heap *heap, word *slot) {
  return allocate(heap, slot, gclab_with_type(header_for_fields(NODE_FIELDS), &node_type));
}

// Gives the node in `slot` children down to that depth, so old nodes come to refer to new ones.
static void populate(struct heap *heap, const word *slot, size_t depth) {
  word *children = frame_enter(heap, 2);
  for (size_t side = LEFT; side <= RIGHT; side++) {
    const word *child = new_node(heap, children + side);
    field_write(heap, root_object(slot), side, as_reference(child));
  }
  if (depth > 1) {
    populate(heap, children + LEFT, depth - 1);
    populate(heap, children + RIGHT, depth - 1);
  }
  frame_leave(heap, children);
}

static void build_top_down(struct heap *heap, word *slot, size_t depth) {
  new_node(heap, slot);
  if (depth > 0)
    populate(heap, slot, depth);
}

static void build_bottom_up(struct heap *heap, word *slot, size_t depth) {
  if (depth == 0) {
    new_node(heap, slot);
    return;
  }
  word *children = frame_enter(heap, 2);
  build_bottom_up(heap, children + LEFT, depth - 1);
  build_bottom_up(heap, children + RIGHT, depth - 1);
  word *node = new_node(heap, slot);
  field_write(heap, node, LEFT, load(children + LEFT));
  field_write(heap, node, RIGHT, load(children + RIGHT));
  frame_leave(heap, children);
}

static size_t count_nodes(struct heap *heap, const word *node) {
  return node ? 1 + count_nodes(heap, object_in(heap, node, LEFT)) +
                    count_nodes(heap, object_in(heap, node, RIGHT))
              : 0;
}

static void free_tree(struct heap *heap, word *node) {
  for (size_t side = LEFT; side <= RIGHT && field_read(heap, node, side); side++)
    free_tree(heap, object_in(heap, node, side));
  free_hint(heap, node);
}

static void drop_tree(struct heap *heap, word *slot, size_t depth, bool checks,
                      struct outcome *outcome) {
  if (checks) {
    size_t nodes = count_nodes(heap, root_object(slot));
    outcome->wrong |= nodes != tree_size(depth);
    outcome->checksum = checksum_add(outcome->checksum, nodes);
  }
  if (frees_by_hand(heap))
    free_tree(heap, root_object(slot));
  root_write(heap, slot, 0);
  outcome->operations += tree_size(depth);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  enum { TEMPORARY, LONG_LIVED, ARRAY, SLOTS };
  size_t stretch_depth = 2;
  while (tree_size(stretch_depth + 1) * NODE_BYTES <= input->live_bytes)
    stretch_depth++;
  size_t deepest = stretch_depth - 2;
  size_t array_words = tree_size(stretch_depth);
  struct outcome outcome = {0};
  word *frame = frame_enter(heap, SLOTS);
  build_bottom_up(heap, frame + TEMPORARY, stretch_depth);
  drop_tree(heap, frame + TEMPORARY, stretch_depth, true, &outcome);

  build_top_down(heap, frame + LONG_LIVED, deepest);
  word header = gclab_with_type(header_for_bytes(array_words * WORD_BYTES), &array_type);
  word *array = raw_words(allocate(heap, frame + ARRAY, header));
  for (size_t i = 0; i < array_words / 2; i++)
    store(array + i, scramble(i));
  for (size_t depth = SHALLOWEST; depth <= deepest; depth += 2) {
    size_t trees = 2 * tree_size(stretch_depth) / tree_size(depth);
    for (size_t i = 0; i < 2 * trees; i++) {
      (i < trees ? build_top_down : build_bottom_up)(heap, frame + TEMPORARY, depth);
      drop_tree(heap, frame + TEMPORARY, depth, i % trees == 0, &outcome);
    }
  }

  drop_tree(heap, frame + LONG_LIVED, deepest, true, &outcome);
  array = raw_words(root_object(frame + ARRAY));
  for (size_t i = 0; i < array_words / 2; i++)
    outcome.wrong |= load(array + i) != scramble(i);
  discard(heap, frame + ARRAY);
  frame_leave(heap, frame);
  return outcome;
}

const struct workload gcbench_workload = {
    .about = {"gcbench", "short-lived trees beside long-lived data, as in Boehm's GCBench"},
    .operation = "node",
    .run = run,
};
