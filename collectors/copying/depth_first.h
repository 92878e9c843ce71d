// Depth-first copying. dfs and hot-cold share the whole walk, and dfs-interleaved takes its steps.
// An object is copied when the walk reaches it, so the copies stand in preorder.
// Invariant: a slot in a copy that still refers to from-space is either the one that the walk
// follows next or waits on a work list.
#pragma once

#include "collectors/spaces/copier.h"

enum field_order { FIRST_FIELD_FIRST, LAST_FIELD_FIRST, PIECES_BACKWARDS };

// A slot, with the condemned object that it refers to. No slot means no edge.
struct edge {
  word *slot, *object;
};

ALWAYS_INLINE struct edge edge_at(word *slot) {
  return (struct edge){slot, as_object(load(slot))};
}

// Which field is followed in the given turn. HotSpot's collectors split a long array into pieces,
// and take each piece off a stack, so backwards.
ALWAYS_INLINE size_t field_in_turn(size_t turn, size_t fields, enum field_order order) {
  enum { PIECE = 50 };
  if (order != PIECES_BACKWARDS || fields <= 2 * PIECE)
    return order == LAST_FIELD_FIRST ? fields - 1 - turn : turn;
  size_t first = turn / PIECE * PIECE;
  return size_min(first + PIECE, fields) - 1 - (turn - first);
}

// Copies the fields of an object that is not raw. Returns the child to follow next, and pushes the
// slots of the other children.
// The loop is not visit_fields, because it reads the old object and writes the new one in step.
// Copying first and visiting afterwards would read every field twice.
ALWAYS_INLINE struct edge copy_fields(const struct evacuation *evacuation, const word *object,
                                      size_t words, word *copy, struct work_list *pending,
                                      enum field_order order) {
  struct edge next = {0};
  for (size_t step = 1; step < words; step++) {
    size_t i = 1 + field_in_turn(words - 1 - step, words - 1, order);
    word value = load(object + i);
    store(copy + i, value);
    if (is_condemned(evacuation, value)) {
      if (next.slot)
        work_list_push(pending, next.slot);
      next = (struct edge){copy + i, as_object(value)};
    }
  }
  return next;
}

// Relocates the edge's object to `copy`, points the edge's slot at it, and goes on as copy_fields.
ALWAYS_INLINE struct edge copy_and_descend(const struct evacuation *evacuation, struct edge edge,
                                           word header, word *copy, struct work_list *pending,
                                           enum field_order order) {
  ASSERT(is_condemned(evacuation, as_reference(edge.object)) && is_object_header(header));
  store(edge.slot, as_reference(copy));
  if (header_is_raw(header)) {
    relocate(edge.object, header, copy);
    return (struct edge){0};
  }
  store(copy, header);
  store(edge.object, as_reference(copy));
  return copy_fields(evacuation, edge.object, header_words(header), copy, pending, order);
}

// Takes room for the copy of an object. Like a slot_visitor, it is inlined into the walk.
typedef word *copy_placer(struct evacuation *evacuation, const word *object, size_t words);

// Copies all that one root reaches. The walk goes down through one child after another, and when it
// can go no deeper it resumes at the slot that was pushed last. If `place` is NULL, every copy goes
// to the cursor.
ALWAYS_INLINE void copy_from_root(struct evacuation *evacuation, word *root,
                                  struct work_list *pending, enum field_order order,
                                  copy_placer *place) {
  struct edge edge = edge_at(root);
  if (!is_condemned(evacuation, as_reference(edge.object)))
    return;
  for (;;) {
    word header = load(edge.object);
    if (is_header(header)) {
      size_t words = header_words(header);
      word *copy =
          place ? place(evacuation, edge.object, words) : evacuation_take(evacuation, words);
      edge = copy_and_descend(evacuation, edge, header, copy, pending, order);
      if (edge.slot)
        continue;
    } else {
      store(edge.slot, header); // the object has been copied, and this is its new address
    }
    if (work_list_is_empty(pending))
      return;
    edge = edge_at(work_list_pop(pending));
  }
}

// The walk from each root, with every copy at the cursor, from dfs.c. `pending` is an empty work
// list.
void copy_depth_first(struct evacuation *evacuation, word *roots, size_t root_count,
                      struct work_list pending, enum field_order order);
