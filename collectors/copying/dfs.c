// Depth-first copying with an explicit stack (as in Tian's report). A child lands next to its
// parent, which suits programs that follow pointers. But the collector cannot overlap its cache
// misses, because it learns the next address only when the last miss has ended.
// Invariant: the stack holds the slots in copies that still refer to from-space, but for the one
// being followed. So when the stack is empty, all that the root reaches has been copied.
// Space: two semispaces, and a stack that may reach a word for each reference.
// The walk itself is in depth_first.h.
#include "collectors/copying/depth_first.h"
#include "collectors/spaces/semispace.h"

static const char *const order_names[] = {"first-first", "last-first", "pieces", NULL};

struct dfs {
  struct evacuation evacuation;
  struct work_list pending;
  enum field_order order;
};

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct dfs *self = (struct dfs *)evacuation;
  self->order = (enum field_order)setting(settings, "order");
  return heap_take_work_list(heap, space_words, &self->pending);
}

ALWAYS_INLINE void copy_from_roots(struct evacuation *shared, word *roots, size_t root_count,
                                   struct work_list pending, enum field_order order) {
  struct evacuation evacuation = *shared; // a local copy stays in registers
  for (word *root = roots; root < roots + root_count; root++) {
    copy_from_root(&evacuation, root, &pending, order, NULL);
    ASSERT(work_list_is_empty(&pending) && !is_condemned(&evacuation, *root));
  }
  shared->cursor = evacuation.cursor;
}

// The order is passed on as a constant, so that each order has a loop of its own that never tests
// it.
void copy_depth_first(struct evacuation *evacuation, word *roots, size_t root_count,
                      struct work_list pending, enum field_order order) {
  if (order == FIRST_FIELD_FIRST)
    copy_from_roots(evacuation, roots, root_count, pending, FIRST_FIELD_FIRST);
  else if (order == LAST_FIELD_FIRST)
    copy_from_roots(evacuation, roots, root_count, pending, LAST_FIELD_FIRST);
  else
    copy_from_roots(evacuation, roots, root_count, pending, PIECES_BACKWARDS);
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  const struct dfs *self = (struct dfs *)evacuation;
  copy_depth_first(evacuation, roots, root_count, self->pending, self->order);
}

static const struct copier copier = {
    .state_bytes = sizeof(struct dfs), .prepare = prepare, .evacuate = evacuate};

const struct collector dfs_collector = {
    .about = {"dfs",
              "depth-first copying, root by root",
              {CHOICE_OPTION(
                  "order", "first-first", order_names,
                  "which field is followed first; pieces is G1's order in long arrays")}},
    SEMISPACE_COLLECTOR(copier),
};
