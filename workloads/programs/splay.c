// A long-lived splay tree (Sleator and Tarjan, 1985) that never stops changing. Each step inserts a
// random key with its payload, and removes the node before it.
#include "workloads/contents.h"
#include "workloads/programs/boxes.h"
#include "workloads/workload.h"

enum { LEFT, RIGHT, KEY, PAYLOAD, NODE_FIELDS };
enum { PAYLOAD_BYTES = 48, NODE_WORDS = 1 + NODE_FIELDS + 1 + PAYLOAD_BYTES / WORD_BYTES };
// HOLDER is a node under which a splay collects the two halves. CHILD keeps a node alive in a
// rotation.
enum { TOP, HOLDER, CHILD, NEW, SLOTS };

static const struct gclab_type node_type = {"node",
                                            GCLAB_FIELD_NAMES("left", "right", "key", "payload")};
static const struct gclab_type payload_type = {"payload"};

struct tree {
  struct heap *heap;
  word *frame;
  size_t count;
  uint64_t key_sum;
  struct outcome outcome;
};

// Splays from the top down, which brings the key, or a neighbour of it, to the top. Nothing is
// allocated meanwhile, so no object moves.
static word *splay(const struct tree *tree, int64_t key) {
  struct heap *heap = tree->heap;
  word *frame = tree->frame;
  word *holder = root_object(frame + HOLDER);
  word *ends[2] = {holder, holder}; // ends[side] takes the next node passed on the way to that side
  word *node = root_object(frame + TOP);
  while (key != number_in(node, KEY)) {
    size_t side = key < number_in(node, KEY) ? LEFT : RIGHT;
    word *child = object_in(heap, node, side);
    if (child && key != number_in(child, KEY) && (key < number_in(child, KEY)) == (side == LEFT)) {
      root_write(heap, frame + CHILD, as_reference(child));
      field_write(heap, node, side, field_read(heap, child, !side));
      field_write(heap, child, !side, as_reference(node));
      root_write(heap, frame + TOP, as_reference(node = child));
      child = object_in(heap, node, side);
    }
    if (!child)
      break;
    field_write(heap, ends[side], side, as_reference(node));
    ends[side] = node;
    root_write(heap, frame + TOP, as_reference(node = child));
  }
  for (size_t side = LEFT; side <= RIGHT; side++) {
    field_write(heap, ends[side], side, field_read(heap, node, !side));
    field_write(heap, node, !side, field_read(heap, holder, side));
    field_write(heap, holder, side, 0);
  }
  root_write(heap, frame + CHILD, 0);
  return node;
}

// Returns false if the key is there already.
static bool insert(struct tree *tree, int64_t key) {
  struct heap *heap = tree->heap;
  word *frame = tree->frame;
  if (tree->count > 0 && number_in(splay(tree, key), KEY) == key)
    return false;
  word *payload = allocate(heap, frame + CHILD,
                           gclab_with_type(header_for_bytes(PAYLOAD_BYTES), &payload_type));
  for (size_t i = 0; i < PAYLOAD_BYTES / WORD_BYTES; i++)
    store(raw_words(payload) + i, as_immediate(key));
  word *node =
      allocate(heap, frame + NEW, gclab_with_type(header_for_fields(NODE_FIELDS), &node_type));
  field_write(heap, node, KEY, as_immediate(key));
  field_write(heap, node, PAYLOAD, load(frame + CHILD));
  word *top = root_object(frame + TOP);
  if (top) {
    size_t side = key < number_in(top, KEY) ? LEFT : RIGHT;
    field_write(heap, node, side, field_read(heap, top, side));
    field_write(heap, node, !side, as_reference(top));
    field_write(heap, top, side, 0);
  }
  root_write(heap, frame + TOP, as_reference(node));
  root_write(heap, frame + CHILD, 0);
  root_write(heap, frame + NEW, 0);
  tree->count++;
  tree->key_sum += (uint64_t)key;
  return true;
}

// Removes the node that a splay to the key brings up, and returns its key.
static int64_t remove_near(struct tree *tree, int64_t key) {
  struct heap *heap = tree->heap;
  word *frame = tree->frame;
  word *node = splay(tree, key);
  key = number_in(node, KEY);
  tree->outcome.wrong |= load(raw_words(object_in(heap, node, PAYLOAD))) != as_immediate(key);
  root_write(heap, frame + NEW, as_reference(node));
  bool has_left = field_read(heap, node, LEFT);
  root_write(heap, frame + TOP, field_read(heap, node, has_left ? LEFT : RIGHT));
  if (has_left)
    field_write(heap, splay(tree, key), RIGHT, field_read(heap, node, RIGHT));
  free_hint(heap, object_in(heap, node, PAYLOAD));
  discard(heap, frame + NEW);
  tree->count--;
  tree->key_sum -= (uint64_t)key;
  tree->outcome.checksum = checksum_add(tree->outcome.checksum, (word)key);
  return key;
}

// The key before the top's, or the top's own if it is the least.
static int64_t key_before_top(const struct tree *tree) {
  const word *node = root_object(tree->frame + TOP);
  for (const word *next = object_in(tree->heap, node, LEFT); next;
       next = object_in(tree->heap, next, RIGHT))
    node = next;
  return number_in(node, KEY);
}

static struct outcome run(struct heap *heap, const struct workload_input *input) {
  size_t nodes = size_max(input->live_bytes / WORD_BYTES / NODE_WORDS, 1);
  struct random random = {input->seed};
  struct tree tree = {heap, frame_enter(heap, SLOTS)};
  allocate(heap, tree.frame + HOLDER, gclab_with_type(header_for_fields(2), &node_type));
  for (size_t inserts = nodes * (1 + setting(input->settings, "turnover"));
       tree.outcome.operations < inserts;) {
    tree.outcome.operations += insert(&tree, (int64_t)(random_next(&random) >> 2));
    if (tree.count > nodes)
      remove_near(&tree, key_before_top(&tree));
  }
  for (int64_t last = -1; tree.count > 0;) {
    int64_t least = remove_near(&tree, -1);
    tree.outcome.wrong |= least <= last;
    last = least;
  }
  tree.outcome.wrong |= tree.key_sum != 0 || load(tree.frame + TOP) != 0;
  discard(heap, tree.frame + HOLDER);
  frame_leave(heap, tree.frame);
  return tree.outcome;
}

const struct workload splay_workload = {
    .about = {"splay",
              "a long-lived splay tree with steady inserts and removals",
              {INTEGER_OPTION("turnover", "4", 1, 1e6,
                              "steps after it is full, in multiples of its size")}},
    .operation = "insert",
    .run = run,
};
