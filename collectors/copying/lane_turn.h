// What one lane does in its turn. `contested` says that other threads are copying too, and is a
// constant in each loop that these functions are compiled into.
#pragma once

#include "collectors/copying/lanes.h"
#include "collectors/parallel/claim.h"

enum { PAIR_WORDS = 3, CHUNK_PREFETCH_WORDS = 16 };

// Copies an object's fields, prefetches its children, and pushes their slots, the first field last.
// Which fields hold children is hard to predict, so this has no branch for it: every slot is stored
// on the stack, and the top moves only for one that is to stay.
// A child's size is not known yet. That of a pair is taken to be a pair, and any other to reach
// into the next cache line.
ALWAYS_INLINE void copy_and_push(const struct evacuation *spaces, const word *object, word header,
                                 word *copy, struct work_list *stack, bool prefetches) {
  size_t words = header_words(header);
  size_t from_words = header_is_raw(header) ? 0 : spaces->from_words;
  size_t reach = words <= PAIR_WORDS ? PAIR_WORDS - 1 : CACHE_LINE_WORDS;
  for (size_t i = words - 1; i > 0; i--) {
    word value = load(object + i);
    store(copy + i, value);
    bool is_child = refers_into(value, spaces->from, from_words);
    store(stack->top, as_reference(copy + i));
    stack->top += is_child;
    const word *child = is_child ? as_object(value) : object;
    __asm__("" : "+r"(child)); // keeps the compiler from making a branch of that choice
    if (prefetches)
      prefetch_ends(child, reach);
  }
}

// Gives a lane with an empty stack its share of the overflow. The entries are taken side by side,
// so that the children of one object stay together.
bool lane_refill(struct lanes *self, struct lane *lane);
// Copies the lane's next object where its chunk or its stack is too short for the quick way.
void lane_copy_slowly(struct lanes *self, struct lane *lane, word header, bool contested);

// What a turn changes of its lane, in registers.
struct walk {
  struct edge edge; // which has no slot once it has been followed, until the next is chosen
  word *cursor;
  struct work_list stack;
};

// Returns false if the stack is empty.
ALWAYS_INLINE bool pop_edge(struct walk *walk) {
  bool has_edge = !work_list_is_empty(&walk->stack);
  walk->edge = LIKELY(has_edge) ? edge_at(work_list_pop(&walk->stack)) : (struct edge){0};
  return has_edge;
}

enum pace {
  TAKING_TURNS,
  IN_ORDER, // as dfs, with branches and no prefetching: the hardware predicts such a walk well
};

// Copies the object of the walk's edge, which has been claimed, and chooses the next edge.
ALWAYS_INLINE void copy_quickly(const struct evacuation *spaces, struct walk *walk, word header,
                                enum pace pace) {
  const word *object = walk->edge.object;
  word *copy = walk->cursor;
  walk->cursor += header_words(header);
  store(walk->edge.slot, as_reference(copy));
  store(copy, header);
  walk->edge.slot = NULL;
  if (pace == IN_ORDER && !header_is_raw(header))
    walk->edge =
        copy_fields(spaces, object, header_words(header), copy, &walk->stack, FIRST_FIELD_FIRST);
  else
    copy_and_push(spaces, object, header, copy, &walk->stack, pace == TAKING_TURNS);
  if (!walk->edge.slot)
    pop_edge(walk);
}

// Follows edges until it has copied one object, and adds their number to `edges`. Returns false if
// it had to copy slowly, or if the stack ran out first.
ALWAYS_INLINE bool copy_one(struct lanes *self, const struct evacuation *spaces, struct lane *lane,
                            struct walk *walk, enum pace pace, bool contested, size_t *edges) {
  for (;;) {
    ++*edges;
    word *object = walk->edge.object;
    word header = contested ? load_shared(object) : load(object);
    if (!is_header(header)) {
      store(walk->edge.slot, contested ? forwarding_address(object, header) : header);
      if (!pop_edge(walk))
        return false;
    } else if (UNLIKELY(header_words(header) > (size_t)(lane->chunk.end - walk->cursor) ||
                        header_words(header) > (size_t)(lane->stack_end - walk->stack.top))) {
      lane->next = walk->edge, lane->chunk.cursor = walk->cursor, lane->stack = walk->stack;
      lane_copy_slowly(self, lane, header, contested);
      walk->cursor = lane->chunk.cursor, walk->stack = lane->stack;
      pop_edge(walk);
      return false;
    } else if (LIKELY(claim_to_copy(contested, object, header, as_reference(walk->cursor)))) {
      copy_quickly(spaces, walk, header, pace);
      return true;
    }
  }
}

// Returns false if the lane has run out of work. The next object was prefetched when its slot was
// pushed, but that may be long ago.
ALWAYS_INLINE bool end_turn(struct lanes *self, struct lane *lane, struct walk walk) {
  lane->chunk.cursor = walk.cursor;
  if (UNLIKELY(!walk.edge.slot)) {
    if (!lane_refill(self, lane))
      return false;
    walk.stack = lane->stack;
    walk.edge = edge_at(work_list_pop(&walk.stack));
  }
  prefetch_ends(walk.edge.object, PAIR_WORDS - 1);
  prefetch(walk.cursor + CHUNK_PREFETCH_WORDS); // there are more chunks than the hardware follows
  lane->next = walk.edge;
  lane->stack.top = walk.stack.top;
  return true;
}
