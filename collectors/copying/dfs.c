// Depth-first copying with an explicit stack (as in Tian's report). A child lands next to its
// parent, which suits programs that follow pointers; but each miss must end before the next is
// known. Space: two semispaces, and a stack that may reach a word for each reference.
#include "collectors/copying/depth_first.h"
#include "collectors/spaces/semispace.h"

const char *const field_order_names[] = {"first-first", "last-first", NULL};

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

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  const struct dfs *self = (struct dfs *)evacuation;
  if (self->order == FIRST_FIELD_FIRST)
    copy_depth_first(evacuation, roots, root_count, self->pending, FIRST_FIELD_FIRST, NULL);
  else
    copy_depth_first(evacuation, roots, root_count, self->pending, LAST_FIELD_FIRST, NULL);
}

static const struct copier copier = {
    .state_bytes = sizeof(struct dfs), .prepare = prepare, .evacuate = evacuate};

const struct collector dfs_collector = {
    .about = {"dfs", "depth-first copying, root by root", {FIELD_ORDER_OPTION}},
    SEMISPACE_COLLECTOR(copier),
};
