// The rare steps of a turn, which are kept out of its loop.
#include "collectors/copying/lane_turn.h"

// Makes room on the lane's stack. Its newest `keep` entries move to the bottom, and the older ones
// go to the overflow.
static void spill(struct lanes *self, struct lane *lane, size_t keep) {
  word *bottom = lane->stack_end - LANE_STACK_WORDS;
  size_t depth = work_list_length(&lane->stack);
  keep = size_min(keep, depth);
  move_words(self->overflow->top, lane->stack.base, depth - keep);
  self->overflow->top += depth - keep;
  move_words(bottom, lane->stack.top - keep, keep);
  lane->stack = (struct work_list){bottom, bottom + keep};
}

bool lane_refill(struct lanes *self, struct lane *lane) {
  size_t waiting = work_list_length(self->overflow);
  size_t count = size_min(divide_up(waiting, self->count), LANE_STACK_WORDS / 2);
  word *bottom = lane->stack_end - LANE_STACK_WORDS;
  lane->stack = (struct work_list){bottom, bottom};
  self->overflow->top -= count;
  for (size_t i = 0; i < count; i++) {
    struct edge edge = edge_at(as_object(load(self->overflow->top + i)));
    prefetch_object(edge.object);
    work_list_push(&lane->stack, edge.slot);
  }
  return count > 0;
}

void lane_copy_slowly(struct lanes *self, struct lane *lane, word header, bool contested) {
  struct edge edge = lane->next;
  if (!claim_to_copy(contested, edge.object, header, BEING_COPIED)) {
    store(edge.slot, forwarding_address(edge.object, load_shared(edge.object)));
    return;
  }
  word *copy = chunk_take(&self->supply, &lane->chunk, header_words(header));
  store_shared(edge.object, as_reference(copy));
  store(edge.slot, as_reference(copy));
  if (header_is_raw(header)) {
    fill_copy(edge.object, header, copy);
    return;
  }
  bool is_wide = header_fields(header) > LANE_STACK_WORDS / 2;
  if (is_wide || header_fields(header) > (size_t)(lane->stack_end - lane->stack.top))
    spill(self, lane, is_wide ? 0 : LANE_STACK_WORDS / 2);
  struct work_list *stack = is_wide ? self->overflow : &lane->stack;
  struct work_list local_stack = *stack;
  const struct evacuation spaces = self->spaces;
  store(copy, header);
  copy_and_push(&spaces, edge.object, header, copy, &local_stack, !is_wide);
  *stack = local_stack;
}
